package dev.headroom.internal.checkpoint;

/**
 * Unwinds a request that is stopped. It is an error so that loops which catch exceptions let it through, and a plain one
 * because Tomcat and H2 take the JVM's own for fatal. Nothing depends on its arrival: the verdict is on the {@link Run}.
 */
public final class RequestStopped extends Error {

    static final String MESSAGE = "Headroom has stopped this request, which would have run the heap out of memory";

    RequestStopped() {
        super(MESSAGE, null, false, false);
    }
}
