package dev.headroom.benchmarks;

/**
 * When the clients of a group send.
 *
 * @param rampSeconds over which they arrive
 * @param stopSeconds after which they send no more, if the run lasts that long
 * @param attempts the most requests that each sends, served or not
 * @param thinkMillis between an answer that served and the next request
 * @param perSecond the fixed rate at which each sends, or 0 if each waits for its last answer
 * @param following whether their times count from the end of the group before them
 */
record Schedule(
        double startSeconds,
        double rampSeconds,
        double stopSeconds,
        long attempts,
        int thinkMillis,
        double perSecond,
        boolean following) {

    static final Schedule THROUGHOUT = new Schedule(0, 0, Double.POSITIVE_INFINITY, Long.MAX_VALUE, 0, 0, false);

    Schedule between(double start, double stop) {
        return new Schedule(start, rampSeconds, stop, attempts, thinkMillis, perSecond, following);
    }

    Schedule over(double seconds) {
        return new Schedule(startSeconds, seconds, stopSeconds, attempts, thinkMillis, perSecond, following);
    }

    Schedule times(long count) {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, count, thinkMillis, perSecond, following);
    }

    Schedule thinking(int millis) {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, attempts, millis, perSecond, following);
    }

    Schedule atRate(double rate) {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, attempts, thinkMillis, rate, following);
    }

    Schedule afterPrevious() {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, attempts, thinkMillis, perSecond, true);
    }

    boolean openLoop() {
        return perSecond > 0;
    }
}
