package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Usage;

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

    /**
     * A new source is assumed to leave everything while no more than this rests, since a collection that checks is then
     * quick. With more it is assumed to leave less, or a heap that is mostly cache would make requests wait for a slow one.
     */
    private static final double QUICK_TO_COLLECT = 256 << 20;

    private static final double LEAST_SHARE = 0.25;

    /** What collections have shown of a source. */
    public enum Phase {
        UNTRIED,
        LEAKING,
        CLEARED
    }

    private Phase phase = Phase.UNTRIED;
    private int cleanCollectionsNeeded = WHEN_IN_DOUBT;
    private double allocated;
    private double latestResting = 1;

    /** Resting memory before that allocation lay between these two. A source is cleared by the lower and convicted by the higher. */
    private double leastBefore = Double.MAX_VALUE;

    private double mostBefore = Double.MAX_VALUE;

    /** Returns the share that is assumed to stay. */
    public double shareLeft() {
        return switch (phase) {
            case UNTRIED -> Math.max(LEAST_SHARE, Math.min(1, QUICK_TO_COLLECT / latestResting));
            case LEAKING -> 1;
            case CLEARED -> 0;
        };
    }

    Phase phase() {
        return phase;
    }

    /**
     * Adds the allocation of work that has ended.
     *
     * @param resting the resting memory before that, as last measured
     * @param used the heap in use
     */
    public void add(double bytes, double resting, double used) {
        if (allocated == 0) {
            leastBefore = resting;
            // A cache may have been filled since the last measurement. A new source is assumed to leak meanwhile, so it
            // can wait.
            mostBefore = phase == Phase.UNTRIED ? Math.max(resting, used) : resting;
        }
        allocated += bytes;
        latestResting = resting;
    }

    /**
     * Compares the growth of resting memory with what the source has allocated since it was last judged.
     *
     * @return whether it was judged, which takes enough allocation and a clear outcome
     */
    public boolean judge(double resting, boolean fullCollection, Usage heap) {
        leastBefore = Math.min(leastBefore, resting);
        mostBefore = Math.min(mostBefore, resting);
        double measurable = RetentionRatio.MEASURABLE * heap.max();
        if (allocated < measurable) {
            return false;
        }
        if (resting - leastBefore < HARMLESS * allocated) {
            cleanCollectionsNeeded = Math.max(0, cleanCollectionsNeeded - 1);
            allocated = 0;
        } else if (isLeak(resting - mostBefore, measurable, heap.drift())) {
            phase = Phase.LEAKING;
            cleanCollectionsNeeded = Math.max(cleanCollectionsNeeded, fullCollection ? AFTER_LEAK : WHEN_IN_DOUBT);
            allocated = fullCollection ? 0 : allocated;
        }
        if (cleanCollectionsNeeded == 0) {
            phase = Phase.CLEARED;
        }
        return allocated == 0;
    }

    /** A collector's drift can look like a leak, but not like one that keeps most of what is allocated. */
    private boolean isLeak(double growth, double measurable, double drift) {
        if (growth > allocated / 2) {
            return growth > measurable;
        }
        return growth > measurable + drift;
    }
}
