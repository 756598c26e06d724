package dev.headroom.internal.reading;

import java.util.List;
import java.util.Map;

/** The source of readings. Only {@link #threadAllocated()} and {@link #directUsed()} are called on the request path. */
public interface Readings {

    /** Takes a reading. Called by one thread at a time. */
    Reading read();

    /** Returns the bytes that the current thread has ever allocated, or -1 if unknown, as on a virtual thread. */
    long threadAllocated();

    /** Returns the bytes that a thread has ever allocated, or -1 if unknown. */
    long threadAllocated(Thread thread);

    /** Returns the live platform threads, without those that carry virtual threads. */
    default List<Thread> platformThreads() {
        return List.of();
    }

    /** Returns what {@link Usage#allocatedEver()} of the heap would be now. Any thread may call it, but not often. */
    default long allocatedEver() {
        return -1;
    }

    /** Returns the bytes of direct buffers in use, or -1 if unknown. It is one read of a counter. */
    default long directUsed() {
        return -1;
    }

    /**
     * Starts a collection on another thread. A later reading reports its end in {@link GcActivity#askedNanos()}.
     */
    void collect(GcRequest request);

    /** Describes the collectors and pools for an operator, as values that any JSON library can write. */
    default Map<String, Object> describe() {
        return Map.of();
    }

    /** Returns the names of the collectors. */
    default String collector() {
        return "unknown";
    }

    /**
     * Starts listening to the JVM, in place of any earlier listening.
     *
     * @param poolThreshold the bytes of long-lived data at which the JVM should notify
     * @param trigger what to call when it does
     */
    default void watch(long poolThreshold, Runnable trigger) {}

    /** Stops listening and ends any thread. {@link #watch} may follow. */
    default void unwatch() {}
}
