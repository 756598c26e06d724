package dev.headroom.internal.admission;

import java.util.concurrent.TimeUnit;

/**
 * Keeps an estimate from shutting a route for good. Nothing is learned of a route that never runs, so one whose requests
 * are all refused gets a trial: a single request, when nothing else of weight is in flight.
 */
final class Starvation {

    /** For an estimate that could not fit in the emptiest heap, although such requests have run. */
    private static final long NEVER_FITS = TimeUnit.SECONDS.toNanos(10);

    /** For one that is kept out by resting memory or by its body's length, where the estimate may well be right. */
    private static final long DOES_NOT_FIT = TimeUnit.MINUTES.toNanos(5);

    private volatile boolean starving;
    private volatile long since;

    void admitted() {
        if (starving) {
            starving = false;
        }
    }

    /**
     * Notes that a request did not fit with none of its route in flight, and returns whether it may try anyway.
     *
     * @param fatal whether its cost is proven, and more than the whole of what is free
     */
    boolean trial(boolean neverFits, boolean fatal, long now) {
        if (!starving) {
            since = now;
            starving = true;
        }
        return neverFits ? now - since >= NEVER_FITS : !fatal && now - since >= DOES_NOT_FIT;
    }
}
