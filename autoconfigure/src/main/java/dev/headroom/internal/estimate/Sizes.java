package dev.headroom.internal.estimate;

/** What a route's requests allocate: follows a rise within two or three samples, and a fall over dozens. */
final class Sizes {

    /** A route's first requests load classes, so they are soon forgotten. */
    static final int WARM_UP = 2;

    private static final double RISE = 0.5;
    private static final double FALL = 0.125;
    private static final int MEMORY = 128;

    /** Where a few requests are far larger than the rest, a sum has a much longer tail than the normal curve. */
    private static final double DEVIATIONS = 6;

    private long count;
    private double recent;
    private double mean;
    private double variance;

    void add(double size) {
        if (count <= WARM_UP) {
            recent = Math.max(size, recent / 2);
        } else {
            recent += (size - recent) * (size > recent ? RISE : FALL);
        }
        count++;
        double weight = 1.0 / Math.min(MEMORY, Math.max(1, count - WARM_UP));
        double deviation = size - mean;
        mean += weight * deviation;
        variance = (1 - weight) * (variance + weight * deviation * deviation);
    }

    void halve() {
        recent /= 2;
        mean /= 2;
    }

    long count() {
        return count;
    }

    /** Returns the mean, unless recent samples exceed it by more than they scatter. */
    double steady(double scatter) {
        return recent > scatter * mean ? recent : mean;
    }

    double typical() {
        return Math.max(recent, mean);
    }

    /**
     * Returns the size to assume for each request so that a room full of them is unlikely to overflow: the room over
     * the n that solves {@code n * mean + DEVIATIONS * sqrt(n * variance) = room}.
     */
    double cautious(double room) {
        if (mean <= 0) {
            return recent;
        }
        double spread = DEVIATIONS * Math.sqrt(variance);
        double root = (Math.sqrt(spread * spread + 4 * mean * room) - spread) / (2 * mean);
        return Math.max(recent, mean + spread / Math.max(2, root));
    }
}
