package dev.headroom.internal.sampler;

/**
 * The levels of live memory at which checkpoints act.
 *
 * @param ceiling what live data can fill
 * @param old the size of the long-lived pool, or 0
 */
record Lines(long max, long ceiling, long old) {

    /** The share of the heap that a request may not count on: for light requests, and for the collector to work in. */
    private static final double RESERVE = 0.1;

    /** The share that is kept for what is allocated between a reading and the next checkpoint. */
    private static final double LATENCY = 0.06;

    /** A request that holds less than this share is not paused at a plain checkpoint. */
    private static final double SLIGHT = 1 / 256.0;

    /** One that holds less than this share is light, and is not stopped for another. */
    private static final double LIGHT = 1 / 64.0;

    /** An array of more than this share is worth a collection. */
    private static final double HUGE = 1 / 16.0;

    /** Returns the level above which no request goes on. A large array must fit in the old generation with all else. */
    double brim(double wish) {
        return Math.min(ceiling - LATENCY * max, old > 0 && wish > max - old ? old : max);
    }

    /** Returns the level above which requests take turns, and a collection that finds more is reason to stop one. */
    double full(double wish) {
        return brim(wish) - (RESERVE - LATENCY) * max;
    }

    /** Returns the most that an allocation of any size may take without asking. */
    long slack(double live, double used) {
        double anywhere = Math.min(full(0) - live, Math.max(max - old, full(max) - live));
        return (long) Math.min(anywhere, Math.max(HUGE * max, full(0) - used));
    }

    /**
     * Whether garbage should be collected before an array is made. Left to itself, an older JVM may fail to collect just
     * when it must, if another thread is compressing.
     */
    boolean cramped(double wish, double used) {
        return wish > HUGE * max && used + wish > full(0);
    }

    boolean slight(Footprint footprint) {
        return footprint.size() <= SLIGHT * max;
    }

    double light() {
        return LIGHT * max;
    }
}
