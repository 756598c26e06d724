package dev.headroom.internal.jobs;

import org.jspecify.annotations.Nullable;

/** A message listener container, with what differs from one broker's library to the next. */
interface ListenerContainer {

    /** Returns the container's message listener, or null if it has none to guard. */
    @Nullable
    Object listener();

    void setListener(Object listener);

    /** Returns the size of one message, or 0 if its type does not tell. */
    long bytesOf(Object message);

    /**
     * Returns what the consumer's thread must keep doing while a message waits.
     *
     * @param arguments those of the call to the listener
     */
    default Runnable keepAlive(@Nullable Object[] arguments) {
        return Jobs.NO_KEEP_ALIVE;
    }
}
