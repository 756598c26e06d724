package dev.headroom.internal.report;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Capacity;
import dev.headroom.internal.limiter.Counts;
import java.time.Duration;

/** Derives the state and its reason from the gate and from the refusals that have been counted. */
public final class StateTracker {

    /** The state stays limiting for this long after a refusal, so that it does not flap. */
    private static final long LINGER = Duration.ofSeconds(3).toNanos();

    private static final Reason[] REASONS = Reason.values();

    private final long[] refusalsSeen = new long[REASONS.length];
    private State state = State.ADMITTING;
    private Reason reason = Reason.NONE;
    private long refusedAt;

    public void update(Capacity capacity, Counts counts) {
        Reason refusal = latestRefusal(counts);
        Reason closed = capacity.limits().mode() == Mode.DRILL
                ? Reason.DRILL
                : capacity.heap().closed();
        if (closed != Reason.NONE) {
            enter(State.REFUSING, closed);
        } else if (state == State.REFUSING) {
            enter(State.ADMITTING, Reason.NONE);
        } else if (refusal != Reason.NONE) {
            refusedAt = capacity.time();
            enter(State.LIMITING, refusal);
        } else if (capacity.time() - refusedAt >= LINGER) {
            enter(State.ADMITTING, Reason.NONE);
        }
    }

    /** Returns the reason of a refusal since the previous call. The current reason is preferred to others. */
    private Reason latestRefusal(Counts counts) {
        Reason latest = Reason.NONE;
        for (Reason each : REASONS) {
            long count = counts.refused(each) + counts.wouldRefuse(each);
            if (count != refusalsSeen[each.ordinal()] && (latest == Reason.NONE || each == reason)) {
                latest = each;
            }
            refusalsSeen[each.ordinal()] = count;
        }
        return latest;
    }

    private void enter(State next, Reason why) {
        state = next;
        reason = why;
    }

    public State state() {
        return state;
    }

    public Reason reason() {
        return reason;
    }
}
