package dev.headroom.internal.sampler;

/**
 * The room that a byte of a shape's allocation takes. It is more than one where a collector gives each large array whole
 * regions, which shows as a heap that fills faster than threads allocate.
 */
final class Rounding {
    /** An array just over a region's size takes two. */
    private static final double HIGHEST = 2;

    /** Up to this, the excess is more likely the unused ends of threads' buffers. */
    private static final double LOWEST = 1.25;

    /** The factor is a mean over this share of the heap in allocation. */
    private static final double SPAN = 0.25;

    /** It starts as if this share had been allocated with no rounding. */
    private static final double PRIOR = 1 / 64.0;

    private double mean = 1;
    private double seen;

    /**
     * Takes a time without a collection in which the shape allocated most.
     *
     * @param filled by how much more of the heap was in use after it
     */
    void add(double allocated, double filled, long max) {
        seen = Math.min(SPAN * max, Math.max(PRIOR * max, seen)) + allocated;
        mean += (filled - mean * allocated) / seen;
    }

    double factor() {
        return mean < LOWEST ? 1 : Math.min(HIGHEST, mean);
    }
}
