package dev.headroom.internal.cost;

/**
 * Whether what a source of allocation holds is assumed to stay in the heap after its work has ended. That is so for a
 * new source, and for one that a full collection has seen leave memory behind, until collections show otherwise. It only
 * makes the estimate of resting memory rise between collections, so it can delay a request but never refuse one.
 */
public final class LeakProbation {

    /** Leaving less than this share of the allocation cannot fill the heap's margin between two collections. */
    private static final double HARMLESS = 1 / 8.0;

    /** The clean collections that end the probation of a new source. */
    private static final int WHEN_NEW = 2;

    /** The same after a leak. Old sessions that expire can hide new ones for several collections. */
    private static final int AFTER_LEAK = 8;

    private int cleanCollectionsNeeded = WHEN_NEW;
    private double allocated;
    private double restingBefore = Double.MAX_VALUE;

    public boolean active() {
        return cleanCollectionsNeeded > 0;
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
        if (allocated < RetentionRatio.MEASURABLE * heapMax) {
            return false;
        }
        double growth = resting - restingBefore;
        if (growth < HARMLESS * allocated) {
            cleanCollectionsNeeded = Math.max(0, cleanCollectionsNeeded - 1);
            allocated = 0;
        } else if (fullCollection) {
            // What any other collection leaves may be garbage in the old generation.
            if (growth > RetentionRatio.MEASURABLE * heapMax) {
                cleanCollectionsNeeded = AFTER_LEAK;
            }
            allocated = 0;
        }
        return allocated == 0;
    }
}
