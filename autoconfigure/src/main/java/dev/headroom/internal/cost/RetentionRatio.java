package dev.headroom.internal.cost;

/**
 * The share of what a shape's requests allocate that they hold. It starts at 1, and follows one rule: the requests in
 * flight hold no more than a collection found above resting memory.
 */
final class RetentionRatio {

    /** A collection says nothing about requests that have allocated less than this share of the heap together. */
    static final double MEASURABLE = 1 / 16.0;

    /** The error of a collection's figure, as a share of the heap. */
    static final double NOISE = 1 / 128.0;

    /** A collection seldom meets requests at their fullest, so what it finds is multiplied by this. */
    private static final double SAFETY_FACTOR = 1.25;

    /** Building a document or a graph of entities holds more than this share. */
    private static final double STREAMING = 0.1;

    private double ratio = 1;
    private double previousBound = 1;
    private double largestMeasured;
    private boolean foundNothing;

    /**
     * Lowers the ratio to what a collection allows. One collection can only halve the figure of the one before, because
     * it may have freed resting memory that hides what the requests hold.
     *
     * @param found the most that all work in flight held
     * @param allocated what this shape's requests in flight had allocated together
     * @param largest what the largest of them had allocated
     */
    void lower(double found, double allocated, double largest, long heapMax) {
        double bound = Math.min(1, SAFETY_FACTOR * (found + NOISE * heapMax) / allocated);
        ratio = Math.min(ratio, Math.max(bound, previousBound / 2));
        previousBound = bound;
        largestMeasured = Math.max(largestMeasured, largest);
        foundNothing = found < 2 * NOISE * heapMax;
    }

    /** Raises the ratio when a full collection has found more than the ratios of all shapes explain. */
    void raise(double found, double explained) {
        ratio = Math.min(1, ratio * Math.max(1, SAFETY_FACTOR * found / explained));
    }

    /** Returns what a request of this size holds. Beyond twice the largest that was measured, all of it counts. */
    double held(double allocated) {
        double covered = Math.min(allocated, 2 * largestMeasured);
        return ratio * covered + (allocated - covered);
    }

    boolean measured() {
        return largestMeasured > 0;
    }

    /** Whether the requests allocate much and the heap does not fill. */
    boolean streaming() {
        return foundNothing && ratio < STREAMING;
    }
}
