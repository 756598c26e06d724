package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/**
 * How much of what a source holds is assumed to stay in the heap after its work has ended. A source is a shape, or all
 * allocation that no work owns. {@link #shareLeft()} makes the estimate of resting memory rise between collections, which
 * only delays requests. A leaking shape also needs a wider margin to be admitted, so in a shortage it is refused sooner.
 *
 * <p>A collection is clean if resting memory has grown by little against what the source has allocated.
 *
 * <pre>
 * UNTRIED or LEAKING  --enough clean collections----------->  CLEARED
 * any                 --a collection finds much growth----->  LEAKING
 * </pre>
 *
 * <p>After a leak that a full collection has shown, the way to being cleared leads through a growing {@link LeakAllowance}.
 */
public final class LeakProbation {

    /** Leaving less than this share of the allocation cannot fill the heap's margin between two collections. */
    private static final double HARMLESS = 1 / 8.0;

    /** The clean collections that clear a source which is new, or whose growth may be garbage in the old generation. */
    private static final int CLEAN_WHEN_IN_DOUBT = 2;

    /** The clean collections after a confirmed leak until the allowance first grows. Sessions that expire can hide new ones. */
    private static final int CLEAN_BEFORE_FIRST_STEP = 8;

    /**
     * A new source is assumed to leave everything while no more than this rests, since a collection that checks is then
     * quick. With more it is assumed to leave less, or a heap that is mostly cache would make requests wait for a slow one.
     */
    private static final double QUICK_TO_COLLECT = 256 << 20;

    private static final double LEAST_SHARE = 0.25;

    /** What collections have shown of a source. */
    public enum Phase {
        /** It is new, and is assumed to leave memory behind until collections show otherwise. */
        UNTRIED,
        /** It is suspected of a leak, a full collection has confirmed one, or its allowance is growing after one. */
        LEAKING,
        /** It is assumed to leave nothing behind. */
        CLEARED
    }

    private Phase phase = Phase.UNTRIED;
    private int cleanCollectionsNeeded = CLEAN_WHEN_IN_DOUBT;
    private double allocated;
    private double latestResting = 1;

    /** Null unless a full collection has shown a leak since the source was last cleared. */
    private @Nullable LeakAllowance allowance;

    /** Resting memory before that allocation lay between these two. A source is cleared by the lower, and found to leak by the higher. */
    private double leastBefore = Double.MAX_VALUE;

    private double mostBefore = Double.MAX_VALUE;

    /** Returns the share that is assumed to stay. */
    public double shareLeft() {
        return switch (phase) {
            case UNTRIED -> Math.max(LEAST_SHARE, Math.min(1, QUICK_TO_COLLECT / latestResting));
            case LEAKING -> allowance == null || allowance.usedUp() ? 1 : 0;
            case CLEARED -> 0;
        };
    }

    Phase phase() {
        return phase;
    }

    /**
     * Adds the allocation of work that has ended.
     *
     * @param held what that work held
     * @param resting the resting memory before that, as last measured
     * @param used the heap in use
     */
    public void add(double bytes, double held, double resting, double used) {
        if (allocated == 0) {
            leastBefore = resting;
            // A cache may have been filled since the last measurement. A new source is assumed to leak meanwhile, so it
            // can wait.
            mostBefore = phase == Phase.UNTRIED ? Math.max(resting, used) : resting;
        }
        allocated += bytes;
        latestResting = resting;
        if (allowance != null) {
            allowance.use(held);
        }
    }

    /**
     * Compares the growth of resting memory with what the source has allocated since it was last judged.
     *
     * @param leakLimit the resting memory above which a shape that leaks is no longer admitted
     * @return true if that allocation is settled, and false if the next collection must judge it again
     */
    public boolean judge(double resting, boolean fullCollection, Usage heap, double leakLimit) {
        leastBefore = Math.min(leastBefore, resting);
        mostBefore = Math.min(mostBefore, resting);
        if (allowance != null) {
            allowance.renewAfterCollection();
            if (fullCollection && mostBefore <= leakLimit && resting > leakLimit) {
                noteGrowth(true);
                return true;
            }
        }
        double measurable = RetentionRatio.MEASURABLE * heap.max();
        if (allocated < measurable) {
            return false;
        }
        if (resting - leastBefore < HARMLESS * allocated) {
            noteNoGrowth(heap.max());
        } else if (isLeak(resting - mostBefore, measurable, heap.drift())) {
            noteGrowth(fullCollection);
        }
        return allocated == 0;
    }

    private void noteNoGrowth(long heapMax) {
        allocated = 0;
        cleanCollectionsNeeded = Math.max(0, cleanCollectionsNeeded - 1);
        if (cleanCollectionsNeeded > 0) {
            return;
        }
        if (allowance == null || allowance.exceedsPeakUse()) {
            phase = Phase.CLEARED;
            allowance = null;
        } else {
            allowance.widen(heapMax);
        }
    }

    /** Runs at each collection that finds much growth. Only a full one confirms a leak, and restarts the count. */
    private void noteGrowth(boolean byFullCollection) {
        phase = Phase.LEAKING;
        if (byFullCollection) {
            cleanCollectionsNeeded = CLEAN_BEFORE_FIRST_STEP;
            allowance = new LeakAllowance();
            allocated = 0;
        } else {
            cleanCollectionsNeeded = Math.max(cleanCollectionsNeeded, CLEAN_WHEN_IN_DOUBT);
        }
    }

    /** A collector's drift can look like a leak, but not like one that keeps most of what is allocated. */
    private boolean isLeak(double growth, double measurable, double drift) {
        if (growth > allocated / 2) {
            return growth > measurable;
        }
        return growth > measurable + drift;
    }
}
