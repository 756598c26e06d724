package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Depth;

/**
 * Decides when to have soft references cleared. A soft cache survives a full collection, and so looks like a leak until
 * then. Clearing takes filler and empties the cache, so it is the last step before requests are refused, and is rare
 * unless it helps.
 */
final class SoftReferences {
    /** After a clearing that did not help, the next waits this long, and then six times as long, up to the longest. */
    private static final long FIRST_GAP = 60 * Times.SECOND;

    private static final int BACK_OFF = 6;
    private static final long LONGEST_GAP = 600 * Times.SECOND;
    private static final long POSTPONEMENT = 500 * Times.MILLISECOND;

    /** The share of the heap that must rest for a clearing to be worth its filler. */
    private static final double LARGE = 0.5;

    /** The share of the heap that a clearing must free to have helped. */
    private static final double MUCH = 1 / 16.0;

    private boolean fruitful;
    private boolean possible;
    private boolean pending;
    private boolean postponed;
    private long postponedAt;
    private long clearedAt;
    private long gap;
    private long gapIfFutile;
    private long paused;
    private long paidOff;
    private long resting;
    private long collected;

    /**
     * What a clearing is measured from: where a full collection left the heap, for the repeats too. An estimate has
     * garbage in it, such as the finished jobs of a queue, and any clearing would take the credit for that.
     */
    private long baseline;

    private boolean large;
    private boolean refilled;
    private boolean full;
    private long fullAt;
    private boolean confirmed;

    /**
     * Returns whether soft references were just cleared, and that freed much.
     *
     * @param reachable the size to which the container lets the heap grow, since filler takes it to its maximum
     */
    boolean update(Estimate estimate, Depth depth, long max, long reachable, long now) {
        possible = reachable >= max;
        // Only the next reading shows whether a full collection has let the waiters in.
        confirmed = full || confirmed && now - fullAt < POSTPONEMENT;
        full = depth == Depth.FULL;
        fullAt = full ? now : fullAt;
        resting = estimate.measured();
        large = resting > LARGE * max;
        collected = full ? resting : collected;
        refilled = baseline - estimate.bytes() < MUCH * max;
        if (depth == Depth.SOFT) {
            fruitful = baseline - resting > MUCH * max;
            gapIfFutile = Math.min(LONGEST_GAP, Math.max(FIRST_GAP, BACK_OFF * gap));
            gap = fruitful ? 0 : gapIfFutile;
            clearedAt = now;
            confirmed = false;
        } else if (!large) {
            // Whatever fills the heap next may be of another kind.
            gap = Math.min(gap, Math.max(FIRST_GAP / BACK_OFF, paidOff));
        }
        return depth == Depth.SOFT && fruitful;
    }

    /** Notes that a collection has ended, and returns whether it was a clearing that the JVM could not risk just now. */
    boolean putOff(Depth depth, long now) {
        postponed = pending && depth != Depth.SOFT || postponed && !pending;
        boolean skipped = pending && postponed;
        postponedAt = skipped ? now : postponedAt;
        pending = false;
        return skipped;
    }

    /** Notes for how long a clearing paused the application, and how long it takes to earn that back. */
    void cost(long paused, long paidOff) {
        this.paused = paused;
        this.paidOff = paidOff;
    }

    /** Whether resting memory is large, and clearing has not lately failed to help. */
    boolean suspected(long now) {
        return untried(now) && large;
    }

    boolean untried(long now) {
        return !postponed && mayHelp(now);
    }

    private boolean mayHelp(long now) {
        return possible && (gap == 0 || now - clearedAt >= gap);
    }

    /**
     * Notes that the heap is full, and returns whether to clear them now: once a full collection has not helped, or at
     * once if clearing helped last time.
     */
    boolean needed(long now) {
        // A queue drains while a clearing goes on. That looks like help, but buys less time than it took.
        if (fruitful && refilled && now - clearedAt < paused) {
            fruitful = false;
            gap = gapIfFutile;
        }
        return large
                && mayHelp(now)
                && (postponed ? now - postponedAt >= POSTPONEMENT : confirmed || fruitful && refilled);
    }

    void clearing() {
        pending = true;
        baseline = confirmed || full ? Math.min(resting, collected) : fruitful ? baseline : resting;
    }

    long baseline() {
        return baseline;
    }
}
