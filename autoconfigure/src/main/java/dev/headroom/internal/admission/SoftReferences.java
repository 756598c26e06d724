package dev.headroom.internal.admission;

import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.reading.Depth;
import java.util.concurrent.TimeUnit;

/**
 * Decides when to have soft references cleared. A soft cache survives a full collection, and so looks like a leak until
 * then. Clearing takes filler and empties the cache, so it is the last step before requests are refused, and is rare
 * unless it helps.
 */
final class SoftReferences {

    private static final long SHORTEST_GAP = TimeUnit.SECONDS.toNanos(10);
    private static final long LONGEST_GAP = TimeUnit.MINUTES.toNanos(10);

    /** Well under the time after which a projection over the limit refuses requests. */
    private static final long PATIENCE = TimeUnit.MILLISECONDS.toNanos(300);

    private static final long POSTPONEMENT = TimeUnit.MILLISECONDS.toNanos(500);

    private final Streak over = new Streak();
    private long overFor;
    private boolean fruitful;
    private boolean possible;
    private boolean pending;
    private boolean postponed;
    private long postponedAt;
    private long clearedAt;
    private long gap;
    private long restingBefore;

    /**
     * Returns whether soft references were just cleared, and that freed much.
     *
     * @param reachable the size to which the container lets the heap grow, since filler takes it to its maximum
     */
    boolean update(Standing heap, long reachable, long now) {
        possible = reachable >= heap.bounds().max();
        overFor = over.update(heap.over(), now);
        long resting = heap.resting().bytes();
        boolean cleared = heap.depth() == Depth.SOFT;
        if (cleared) {
            fruitful = restingBefore - resting > heap.bounds().max() / 16;
            gap = fruitful ? 0 : Math.min(LONGEST_GAP, 6 * Math.max(SHORTEST_GAP, gap));
            clearedAt = now;
        } else if (resting < heap.bounds().restingLimit() / 2) {
            // Whatever fills the heap next may be of another kind.
            gap = Math.min(gap, SHORTEST_GAP);
        }
        return cleared && fruitful;
    }

    /** Notes that a collection has ended, and returns whether it was a clearing that the JVM could not risk just now. */
    boolean putOff(Depth depth, long now) {
        boolean skipped = pending && depth != Depth.SOFT;
        postponed |= skipped;
        postponedAt = skipped ? now : postponedAt;
        pending = false;
        return skipped;
    }

    /** Whether resting memory is large, the heap nearly full, and clearing has not lately failed to help. */
    boolean suspected(Standing heap, long now) {
        Bounds bounds = heap.bounds();
        return possible
                && (gap == 0 || now - clearedAt >= gap)
                && heap.resting().bytes() > bounds.max() * 0.4
                && heap.usage().used() > bounds.max() * 0.6;
    }

    /** Whether what fills the heap is probably a soft cache again, which a plain collection would leave. */
    boolean expected(Standing heap, long now) {
        return fruitful && suspected(heap, now);
    }

    /** Whether to clear them now: once an exact collection has not helped, or at once if clearing helped last time. */
    boolean due(Standing heap, long now) {
        long max = heap.bounds().max();
        boolean tight = heap.bounds().limit() - heap.resting().sure() < max / 16
                || heap.resting().held() > heap.room() / 2;
        boolean confirmed = heap.confirmedOver() || heap.depth().exact() && (heap.over() || heap.wanted() && tight);
        // The later it is, the less filler it takes, and light requests are still admitted well past the limit.
        boolean late = heap.room() < (heap.wanted() ? max / 16 : -heap.bounds().stretch() / 2) || overFor > PATIENCE;
        boolean waiting = postponed && now - postponedAt < POSTPONEMENT;
        return !waiting && suspected(heap, now) && (confirmed || fruitful && late);
    }

    void clearing(Standing heap) {
        pending = true;
        restingBefore = heap.resting().bytes();
    }
}
