package dev.headroom.internal.sampler;

/** What the requests of one shape allocate, and how long they take. */
final class Size {
    /** What a shape's first request may have allocated only to load classes. */
    private static final double CLASS_LOADING = 16 << 20;

    /** The usual size is the mean of about this many requests. */
    private static final int SPAN = 64;

    /** The recent size is the mean of about this many, so that it follows a change within one reading. */
    private static final int RECENT_SPAN = 4;

    /** A sum of sizes seldom passes its mean by this many standard deviations, even where a few are far larger. */
    private static final double DEVIATIONS = 4;

    /** A request that has passed the peak by this factor has outgrown its shape. */
    private static final double OUTGROWN = 1.25;

    private long samples;
    private double first;
    private double once = CLASS_LOADING;
    private double peak;
    private double excess;
    private double mean;
    private double variance;
    private double recent;
    private double duration;
    private double usualDuration = Double.POSITIVE_INFINITY;
    private double pause;

    /** Learns from a request at a reading, and returns whether it is the new peak. The youngest comes last. */
    boolean learn(Flight flight) {
        time(flight);
        boolean isSample = isSample(flight);
        boolean peaked = isSample && (samples < 2 || flight.demanded() > peak());
        if (isSample) {
            add(flight.sample(), flight.pooled());
        }
        if (flight.ended() || started(flight)) {
            recent += (flight.allocated() - recent) / RECENT_SPAN;
        }
        return peaked;
    }

    private boolean isSample(Flight flight) {
        if (!flight.ended()) {
            // A stream or a long poll may not end for hours.
            return samples < 2 && flight.sampled() == 0 && flight.quiet() >= settling();
        }
        return flight.sampled() > 0
                ? flight.exceeds(OUTGROWN * flight.sampled())
                : flight.ticket.typical() || flight.demanded() > peak();
    }

    /** @param pooled of how many requests it is the mean, which hides that much of their variance */
    private void add(double size, double pooled) {
        first = samples == 0 ? size : first;
        peak = samples == 0 ? 0 : Math.max(size, peak);
        double weight = 1.0 / Math.min(SPAN, Math.max(1, samples));
        double deviation = size - mean;
        mean += weight * deviation;
        variance = (1 - weight) * (variance + weight * pooled * deviation * deviation);
        samples++;
    }

    private void time(Flight flight) {
        duration = flight.ended() ? duration + (flight.age() - duration) / RECENT_SPAN : duration;
        duration = Math.max(duration, flight.age());
        if (flight.ended()) {
            usualDuration = Double.isInfinite(usualDuration)
                    ? flight.age()
                    : usualDuration + (flight.age() - usualDuration) / RECENT_SPAN;
        }
        pause = Math.max(flight.ended() ? pause - pause / RECENT_SPAN : pause, flight.pause());
    }

    void fade(long elapsed) {
        double kept = Times.decay(elapsed, Times.MEMORY);
        peak = Math.max(Math.min(peak, mean), peak * kept);
        excess *= kept;
        first = samples < 2 ? first : Math.min(first, once + (first - once) * kept);
    }

    long samples() {
        return samples;
    }

    /** Notes what the shape has left behind, which its first request may have put in a cache. */
    void filled(double bytes) {
        once = Math.max(once, bytes);
    }

    /** Returns what a request may become. Once there is another, the first counts without what is done only once. */
    double peak() {
        return samples < 2 ? first : Math.max(peak, first - once);
    }

    /** Whether only the first request was so large, which may have loaded a whole library. */
    boolean peakIsFirst() {
        return peak() > peak;
    }

    double mean() {
        return mean;
    }

    /**
     * Returns the size to assume for each of a crowd: the room over the n that solves {@code n * mean + DEVIATIONS *
     * sqrt(n * variance) = room}, or the recent size if that is more.
     */
    double usual(double room) {
        double spread = DEVIATIONS * Math.sqrt(variance);
        double root = (Math.sqrt(spread * spread + 4 * mean * Math.max(0, room)) - spread) / Math.max(1, 2 * mean);
        return Math.max(recent, mean + spread / Math.max(1, root));
    }

    /** Notes what its requests have together allocated past the mean at one reading, where no counter tells them apart. */
    void exceeded(double bytes) {
        excess = samples < 2 ? 0 : Math.max(excess, bytes);
    }

    /** Returns how large one of those may have been. The peak hides it, since each sample is then the mean of many. */
    double excess() {
        return excess;
    }

    /** Returns how long the slower of its requests take. */
    double duration() {
        return duration;
    }

    /** Whether it has taken far longer than those that ended lately, and so may be doing something else. */
    boolean overdue(Flight flight) {
        return flight.age() > 2 * usualDuration + Times.BRIEF;
    }

    boolean outgrown(Flight flight) {
        return samples == 0 || flight.exceeds(OUTGROWN * Math.max(peak(), flight.sampled()));
    }

    /** Whether it has got going. Until then it may only be waiting for a connection or a lock. */
    private boolean started(Flight flight) {
        return flight.allocated() >= mean / 2;
    }

    /** Whether it has shown its size. */
    boolean shown(Flight flight) {
        return flight.quiet() >= settling()
                && (started(flight) || flight.mayNeverStart() && flight.quiet() >= Times.IDLE);
    }

    /** Returns for how long a request must be quiet to have shown its size: twice as long as any that then grew. */
    double settling() {
        return samples == 0 ? Times.IDLE : Math.max(Times.BRIEF, 2 * pause);
    }
}
