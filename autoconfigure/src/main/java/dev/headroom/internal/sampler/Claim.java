package dev.headroom.internal.sampler;

/**
 * The most that a request of one shape can be causing on other threads. All that no counter explains, divided by the
 * shape's requests, is such a bound, and this keeps the lowest. So a long poll that once ran alone is not charged for a
 * crowd that comes later.
 */
final class Claim {
    /** The bound is a mean over about this long, which spans the gaps between waves of requests. */
    private static final double SPAN = 2.0 * Times.SECOND;

    /** The lowest bound doubles in this time, so that a shape that changes is found out. */
    private static final double DOUBLING = 60.0 * Times.SECOND;

    /** A kilobyte a second, from which it can double. */
    private static final double LEAST = 1024.0 / Times.SECOND;

    private double mean;
    private double lowest = Double.MAX_VALUE;
    private long time;
    private long quiet;

    /** @param rate the bytes a nanosecond for each of its requests */
    void add(double rate, long elapsed) {
        time += elapsed;
        quiet = rate > 0 ? 0 : quiet + elapsed;
        mean += (rate - mean) * elapsed / Math.max(1, Math.min(time, SPAN + elapsed));
        lowest = known() ? Math.min(mean, Math.max(LEAST, lowest) / Times.decay(elapsed, DOUBLING)) : lowest;
    }

    /** Returns for how long there has been nothing that it could have caused. */
    long quiet() {
        return quiet;
    }

    boolean known() {
        return time >= Times.IDLE;
    }

    double rate() {
        return Math.min(mean, lowest);
    }
}
