package dev.headroom.internal.cost;

/**
 * The bytes that a source which has leaked may hold between two collections before they count as left behind. It starts at zero.
 *
 * <p>A queue that is filled only as fast as it drains shows no growth, for as long as its source is held back. So such a
 * source is let go by steps. If it still leaks, resting memory creeps up, and a collection shows that before the heap is over
 * its limit.
 */
final class LeakAllowance {

    /** A step is this share of the heap, which is half of what is kept for cheap requests. */
    private static final double STEP = 1 / 64.0;

    private double granted;
    private double heldSinceCollection;
    private double mostHeld;

    /** Notes that work of the source has ended, and had held so much. */
    void use(double held) {
        heldSinceCollection += held;
        mostHeld = Math.max(mostHeld, heldSinceCollection);
    }

    void renewAfterCollection() {
        heldSinceCollection = 0;
    }

    void widen(long heapMax) {
        granted += STEP * heapMax;
    }

    boolean usedUp() {
        return heldSinceCollection >= granted;
    }

    /** Whether it is more than the source has ever used, so that it no longer holds the source back. */
    boolean exceedsPeakUse() {
        return granted > mostHeld;
    }
}
