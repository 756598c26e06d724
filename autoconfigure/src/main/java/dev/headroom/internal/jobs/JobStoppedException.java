package dev.headroom.internal.jobs;

/** The failure of a job that was stopped. It is an exception, so that error handlers, retries and futures treat it as any other. */
final class JobStoppedException extends RuntimeException {

    JobStoppedException(String message) {
        super(message);
    }
}
