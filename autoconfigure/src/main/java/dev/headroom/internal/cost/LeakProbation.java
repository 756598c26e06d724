package dev.headroom.internal.cost;

/**
 * How much of what a source of allocation holds is assumed to stay in the heap after its work has ended. It only makes
 * the estimate of resting memory rise between collections, so it can delay a request but never refuse one.
 *
 * <pre>
 * UNTRIED or LEAKING  --enough collections find no growth-->  CLEARED
 * any                 --a collection finds much growth----->  LEAKING
 * </pre>
 */
public final class LeakProbation {

    /** Leaving less than this share of the allocation cannot fill the heap's margin between two collections. */
    private static final double HARMLESS = 1 / 8.0;

    /** The clean collections that clear a source which is new, or whose growth may be garbage in the old generation. */
    private static final int WHEN_IN_DOUBT = 2;

    /** The same after a full collection has shown a leak. Sessions that expire can hide new ones for a while. */
    private static final int AFTER_LEAK = 8;

    private enum Phase {
        /** Assuming more would make requests wait before a heap that is mostly cache has had a young collection. */
        UNTRIED(0.25),
        LEAKING(1),
        CLEARED(0);

        final double shareLeft;

        Phase(double shareLeft) {
            this.shareLeft = shareLeft;
        }
    }

    private Phase phase = Phase.UNTRIED;
    private int cleanCollectionsNeeded = WHEN_IN_DOUBT;
    private double allocated;
    private double restingBefore = Double.MAX_VALUE;

    /** Returns the share that is assumed to stay. */
    public double shareLeft() {
        return phase.shareLeft;
    }

    /**
     * Adds the allocation of work that has ended.
     *
     * @param resting the resting memory before that
     */
    public void add(double bytes, double resting) {
        if (allocated == 0) {
            restingBefore = resting;
        }
        allocated += bytes;
    }

    /**
     * Compares the growth of resting memory with what the source has allocated since it was last judged.
     *
     * @return whether it was judged, which takes enough allocation and a clear outcome
     */
    public boolean judge(double resting, boolean fullCollection, long heapMax) {
        restingBefore = Math.min(restingBefore, resting);
        double growth = resting - restingBefore;
        double measurable = RetentionRatio.MEASURABLE * heapMax;
        if (allocated < measurable) {
            return false;
        }
        boolean clean = growth < HARMLESS * allocated;
        if (clean) {
            cleanCollectionsNeeded = Math.max(0, cleanCollectionsNeeded - 1);
        } else if (growth > measurable) {
            phase = Phase.LEAKING;
            cleanCollectionsNeeded = Math.max(cleanCollectionsNeeded, fullCollection ? AFTER_LEAK : WHEN_IN_DOUBT);
        }
        if (cleanCollectionsNeeded == 0) {
            phase = Phase.CLEARED;
        }
        if (clean || fullCollection) {
            allocated = 0;
        }
        return allocated == 0;
    }
}
