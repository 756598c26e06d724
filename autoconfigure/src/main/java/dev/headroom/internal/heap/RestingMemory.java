package dev.headroom.internal.heap;

import dev.headroom.internal.reading.GcEvent;

/**
 * Resting memory is what would stay in the heap if all work in flight ended. A collection gives only the total, so there
 * are three figures for it, each for one use:
 *
 * <ul>
 *   <li>The {@link #estimate()} errs high. It may include garbage, and it can only make a request wait.
 *   <li>The {@link #confirmed()} figure comes from full collections. Only it can have a request refused.
 *   <li>The {@link #floor()} errs low. What a collection finds above it is the most that work in flight can hold.
 * </ul>
 */
public final class RestingMemory {

    private double estimate = Double.MAX_VALUE;
    private double measured = Double.MAX_VALUE;
    private double confirmed;
    private double floor;

    /** What work that has ended held. It may lie in the heap as garbage until a full collection that began later. */
    private double releasedSinceFull;

    private double releasedSinceAsked;

    /** A reading looks at the collectors before the work, so work that it sees ended may outlast a collection that the next reports. */
    private double releasedAtPreviousReading;

    private double releasedAtThisReading;

    /** Notes that work which held so much has ended. */
    public void released(double bytes) {
        releasedSinceFull += bytes;
        releasedSinceAsked += bytes;
        releasedAtThisReading += bytes;
    }

    public void collectionAsked() {
        releasedSinceAsked = 0;
    }

    /**
     * Moves the floor by a collection. This comes before the retention ratios are corrected.
     *
     * @param mostHeld the most that work in flight can hold
     * @param held what it is estimated to hold
     */
    public void updateFloor(GcEvent gc, double mostHeld, double held) {
        if (gc.full()) {
            releasedSinceFull = gc.allocatedMeanwhile() > 0 ? releasedSinceAsked : releasedAtPreviousReading;
        }
        if (gc.usedAfter() < floor) {
            // Resting memory has been freed, and nothing tells how much.
            floor = Math.max(0, gc.usedAfter() - held);
        } else {
            floor = Math.max(floor, gc.live() - mostHeld - releasedSinceFull);
        }
    }

    /**
     * Corrects the estimate as far as a collection shows it to be wrong.
     *
     * @param held what work in flight holds by the corrected retention ratios
     * @param heldBefore what it held at the previous reading, since the collection may have come at any time after that
     */
    public void updateEstimate(GcEvent gc, double held, double heldBefore) {
        double least = Math.max(floor, gc.live() - held);
        double most = Math.max(floor, gc.usedAfter() - heldBefore);
        estimate = Math.max(least, Math.min(estimate, most));
        measured = least;
    }

    /**
     * Sets the confirmed figure by a full collection.
     *
     * @param held what work in flight holds, with all that the work which has just ended held. The collection may have run
     *     before that work ended, and then says nothing of what it has left behind
     */
    public void confirm(GcEvent gc, double held) {
        if (gc.full()) {
            confirmed = Math.max(floor, gc.live() - held - releasedSinceFull);
        }
    }

    /** Ends a reading, and adds what is assumed to have been left behind since the previous one. No figure exceeds the heap in use. */
    public void advance(double leftBehind, long used) {
        releasedAtPreviousReading = releasedAtThisReading;
        releasedAtThisReading = 0;
        estimate = Math.min(used, estimate + leftBehind);
        measured = Math.min(measured, estimate);
        confirmed = Math.min(confirmed, estimate);
        floor = Math.min(floor, estimate);
    }

    public long estimate() {
        return (long) estimate;
    }

    /** Returns the estimate as of the latest collection of any kind, without what is assumed to have come since. */
    public long measured() {
        return (long) measured;
    }

    public long confirmed() {
        return (long) confirmed;
    }

    public long floor() {
        return (long) floor;
    }
}
