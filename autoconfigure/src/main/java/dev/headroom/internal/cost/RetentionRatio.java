package dev.headroom.internal.cost;

/**
 * The heap that a shape's requests hold for each byte that they allocate. It starts at 1, and follows one rule: the
 * requests in flight hold no more than a collection found above resting memory.
 */
final class RetentionRatio {

    /** A collection says nothing about requests that have allocated less than this share of the heap together. */
    static final double MEASURABLE = 1 / 16.0;

    /** An array of just over half a region takes a whole one, so data can take up to twice its size. */
    static final double HIGHEST = 2;

    /** The error of a collection's figure, as a share of the heap. */
    static final double NOISE = 1 / 128.0;

    /** A collection seldom meets requests at their fullest, so a ratio below 1 is multiplied by this. */
    private static final double SAFETY_FACTOR = 1.25;

    /** Building a document or a graph of entities holds more than this share, even while classes still load. */
    private static final double STREAMING = 0.05;

    private final LastTwo bounds = new LastTwo();
    private double ratio = 1;
    private double largestMeasured;
    private boolean met;
    private boolean foundNothing;

    /**
     * Lowers the ratio to what two collections in a row allow. One is not enough, because it may have come just after the
     * requests let go, or have freed resting memory that hides what they hold.
     *
     * @param found the most that all work in flight held
     * @param allocated what this shape's requests in flight had allocated together
     * @param largest what the largest of them had allocated
     */
    void lower(double found, double allocated, double largest, long heapMax) {
        double bound = bound(found, allocated, heapMax);
        bounds.add(bound);
        double twiceShown = bounds.greater(1);
        ratio = Math.min(ratio, twiceShown);
        met = true;
        foundNothing = found < 2 * NOISE * heapMax;
        if (held(largest) > twiceShown * largest && largest > 2 * largestMeasured) {
            // They have grown past what bore the ratio out, and still hold no more than was found.
            ratio = twiceShown;
        }
        if (foundNothing || bound <= 2 * ratio) {
            largestMeasured = Math.max(largestMeasured, largest);
        }
    }

    /** Raises the ratio when a full collection has found more than the ratios of all shapes explain. */
    void raise(double found, double explained) {
        ratio = Math.max(ratio, withSafety(ratio * found / explained));
    }

    /** Returns the highest ratio that requests can have if they had allocated so much and a collection found so much. */
    static double bound(double found, double allocated, long heapMax) {
        return withSafety((found + NOISE * heapMax) / allocated);
    }

    private static double withSafety(double measured) {
        if (measured > 1) {
            return Math.min(HIGHEST, measured);
        }
        return Math.min(1, SAFETY_FACTOR * measured);
    }

    /** Returns what a request of this size holds. Beyond twice the largest that bore the ratio out, all of it counts. */
    double held(double allocated) {
        double covered = Math.min(allocated, 2 * largestMeasured);
        return ratio * covered + Math.max(1, ratio) * (allocated - covered);
    }

    /** Whether the latest collection that met these requests found them to hold something. */
    boolean seenHeld() {
        return met && !foundNothing;
    }

    /** Whether the requests allocate much and the heap does not fill. */
    boolean streaming() {
        return foundNothing && ratio < STREAMING;
    }
}
