package dev.headroom.internal.brake;

/**
 * The levels of live memory at which the brake acts. Each depends on the size of the array that a request is about to
 * allocate, because a large one must fit in the old generation with all else, and in one piece.
 *
 * @param ceiling what live data can fill
 * @param oldGeneration the size of the long-lived pool, or 0
 * @param heldByOthers what the requests in flight hold, other than the one that holds most
 */
record Watermarks(long max, long ceiling, long oldGeneration, double heldByOthers) {

    /** The share of the heap that a request may not count on: for light requests, and for the collector to work in. */
    private static final double RESERVE = 0.1;

    /** The share that is kept for what is allocated between a reading and the next checkpoint. */
    private static final double LATENCY = 0.06;

    /** A request that holds less than this share is not paused at a plain checkpoint. */
    private static final double SLIGHT = 1 / 256.0;

    /** The share by which a request may grow after an order to stop, to reach a safe point or to clean up. */
    private static final double ALLOWANCE = 1 / 128.0;

    /** One that holds less than this share is light, and is not stopped for another. */
    private static final double LIGHT = 1 / 64.0;

    /** This share of the heap is a large amount: an array of that size is worth a collection. */
    private static final double LARGE = 1 / 16.0;

    /** G1 does not move all that a crowd holds, so the free room is taken to lie in this many pieces. An array needs one. */
    private static final int PIECES = 3;

    /** Returns the level above which no request goes on. */
    double hard(double array) {
        double lostToGaps = Math.min((PIECES - 1) * array, heldByOthers);
        double underCeiling = ceiling - LATENCY * max - lostToGaps;
        boolean tooLargeForEden = oldGeneration > 0 && array > max - oldGeneration;
        return tooLargeForEden ? Math.min(underCeiling, oldGeneration) : underCeiling;
    }

    /** Returns the level above which only one request goes on, and a collection that finds more has one stopped. */
    double soft(double array) {
        return hard(array) - (RESERVE - LATENCY) * max;
    }

    /** Returns the levels for a request that has the heap to itself. */
    Watermarks alone() {
        return new Watermarks(max, ceiling, oldGeneration, 0);
    }

    /** Returns the most that arrays may take until the next reading without asking. */
    long slack(double live, double used) {
        double anywhere = Math.min(soft(0) - live, Math.max(max - oldGeneration, alone().soft(max) - live));
        double inOnePiece = Math.max(anywhere / PIECES, anywhere - heldByOthers);
        return (long) Math.min(inOnePiece, Math.max(large(), (soft(0) - used) / PIECES));
    }

    /**
     * Whether garbage should be collected before an array is made, since garbage too divides the free room into pieces. Left
     * to itself, an older JVM may fail to collect just when it must, if another thread is compressing.
     */
    boolean garbageInTheWay(double array, double used) {
        return array > large() && used + PIECES * array > soft(0);
    }

    /** Returns what all threads may allocate before a checkpoint waits for the next reading. */
    long room(double live) {
        return (long) Math.max(allowance(), soft(0) - live);
    }

    double allowance() {
        return ALLOWANCE * max;
    }

    double slight() {
        return SLIGHT * max;
    }

    double light() {
        return LIGHT * max;
    }

    double large() {
        return LARGE * max;
    }
}
