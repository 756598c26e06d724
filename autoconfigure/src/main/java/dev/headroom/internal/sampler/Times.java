package dev.headroom.internal.sampler;

/** The spans of time that more than one rule uses, in nanoseconds. */
final class Times {
    static final long MILLISECOND = 1_000_000;
    static final long SECOND = 1000 * MILLISECOND;

    /** After this long without growth, a request that has shown nothing is believed to be idle. The one timer. */
    static final long IDLE = SECOND;

    /** A wait that a user hardly notices, and that spans several readings. */
    static final long BRIEF = 100 * MILLISECOND;

    /** The half-life of a peak and of blame: long enough to span the gaps between rare, costly requests. */
    static final long MEMORY = 600 * SECOND;

    private Times() {}

    /** Returns the share that is left of something after a time. */
    static double decay(long elapsed, double halfLife) {
        return Math.pow(0.5, elapsed / halfLife);
    }
}
