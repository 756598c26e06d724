package dev.headroom.internal.checkpoint;

/** Takes the place of {@link RequestStopped} under code that is only known to survive exceptions. */
public final class RequestStoppedException extends RuntimeException {

    RequestStoppedException() {
        super(RequestStopped.MESSAGE, null, false, false);
    }
}
