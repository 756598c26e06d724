package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Sweep;

/** Decides when resting memory shuts the service, and when it opens again. Only a collection does either. */
final class Verdict {
    /** How long memory must stay just under the limit to count as relief, so that hysteresis cannot shut for good. */
    static final long SETTLE = Times.SECOND;

    /** The share of the heap by which it must be under the limit to count as relief at once. */
    private static final double HYSTERESIS = 1 / 32.0;

    /** Where none may be asked for, a collection's word stands this long. Then light requests bring on the next. */
    private static final long UNCHECKED = 3 * Times.SECOND;

    private final Streak under = new Streak();
    private int agreeing;
    private boolean concurrent;
    private boolean shut;

    boolean shut() {
        return shut;
    }

    /** @param doubted whether soft references are still to be cleared */
    Reason update(Sweep sweep, Estimate resting, Bounds bounds, boolean doubted, Limits limits, long now) {
        long excess = resting.measured() - bounds.restingLimit();
        long underFor = under.update(excess <= 0, now);
        concurrent |= sweep.depth() != Depth.NONE && sweep.concurrentNanos() > 0;
        agreeing = excess <= 0 ? 0 : agreeing + (sweep.depth().exact() ? 1 : 0);
        boolean stays = shut && excess > -HYSTERESIS * bounds.max() && underFor < SETTLE;
        if (limits.mayCollect()) {
            // A collection that runs beside requests also leaves their garbage, so two must agree.
            shut = stays || !doubted && agreeing >= (concurrent ? 2 : 1);
        } else {
            boolean fresh = resting.source() != Depth.NONE && resting.age() < UNCHECKED;
            shut = excess > bounds.stretch() || fresh && (stays || excess > 0);
        }
        return shut ? bounds.restingReason() : Reason.NONE;
    }
}
