package dev.headroom.benchmarks;

/**
 * When the clients of a group send.
 *
 * @param rampSeconds over which they arrive
 * @param stopSeconds after which they send no more, if the run lasts that long
 * @param attempts the most requests that each sends, served or not
 * @param thinkMillis between an answer that served and the next request
 */
record Schedule(double startSeconds, double rampSeconds, double stopSeconds, long attempts, int thinkMillis) {

    static final Schedule THROUGHOUT = new Schedule(0, 0, Double.POSITIVE_INFINITY, Long.MAX_VALUE, 0);

    Schedule between(double start, double stop) {
        return new Schedule(start, rampSeconds, stop, attempts, thinkMillis);
    }

    Schedule over(double seconds) {
        return new Schedule(startSeconds, seconds, stopSeconds, attempts, thinkMillis);
    }

    Schedule times(long count) {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, count, thinkMillis);
    }

    Schedule thinking(int millis) {
        return new Schedule(startSeconds, rampSeconds, stopSeconds, attempts, millis);
    }
}
