package dev.headroom.internal.report;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Capacity;
import dev.headroom.internal.limiter.Counts;
import dev.headroom.internal.limiter.Shortfall;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Derives the state and its reason from the gate, and from the work that memory has refused, delayed or paused. */
public final class StateTracker {

    /** The state stays limiting for this long after a refusal, a wait or a pause, so that it does not flap. */
    private static final long LINGER = Duration.ofSeconds(3).toNanos();

    private static final Reason[] REASONS = Reason.values();

    private final long[] refusalsSeen = new long[REASONS.length];
    private @Nullable Shortfall shortfallSeen;
    private @Nullable Sign refusal;
    private @Nullable Sign wait;
    private @Nullable Sign pause;
    private State state = State.ADMITTING;
    private Reason reason = Reason.NONE;
    private Limiting limiting = Limiting.NONE;

    /** @param paused whether a running request or job is paused */
    public void update(Capacity capacity, Counts counts, @Nullable Shortfall latest, boolean paused) {
        long now = capacity.time();
        note(latestRefusal(counts), latest, now);
        if (paused) {
            pause = new Sign(Reason.RESERVATION, null, now);
        }
        Reason closed = capacity.limits().mode() == Mode.DRILL
                ? Reason.DRILL
                : capacity.heap().closed();
        if (closed != Reason.NONE || state == State.REFUSING) {
            // What a closed gate has kept out says nothing of the time after it opens.
            refusal = null;
            wait = null;
        }
        if (closed != Reason.NONE) {
            enter(State.REFUSING, closed, Limiting.NONE);
            return;
        }
        Sign sign = gravestSign(now);
        if (sign == null) {
            enter(State.ADMITTING, Reason.NONE, Limiting.NONE);
        } else {
            enter(State.LIMITING, sign.reason, new Limiting(sign == refusal, sign.shortfall));
        }
    }

    /** A reservation that code was refused is a shortfall too, but is not counted and so changes no state. */
    private void note(Reason refused, @Nullable Shortfall latest, long now) {
        if (refused != Reason.NONE) {
            refusal = new Sign(refused, describing(refused, latest, now), now);
        }
        if (latest != null && latest != shortfallSeen && !latest.refused() && !wouldFlap(latest, now)) {
            wait = new Sign(latest.reason(), latest, now);
        }
        shortfallSeen = latest;
    }

    /** An estimate near the limit can give the same queue another reason at each reading. */
    private boolean wouldFlap(Shortfall latest, long now) {
        Sign current = wait;
        return current != null && current.reason != latest.reason() && now - current.time < LINGER / 2;
    }

    private static @Nullable Shortfall describing(Reason refused, @Nullable Shortfall latest, long now) {
        if (latest == null || now - latest.time() >= LINGER) {
            return null;
        }
        // A figure of direct memory must not be told as one of the heap.
        return (latest.reason() == Reason.DIRECT) == (refused == Reason.DIRECT) ? latest : null;
    }

    private @Nullable Sign gravestSign(long now) {
        if (lingers(refusal, now)) {
            return refusal;
        }
        if (lingers(wait, now)) {
            return wait;
        }
        return lingers(pause, now) ? pause : null;
    }

    private static boolean lingers(@Nullable Sign sign, long now) {
        return sign != null && now - sign.time < LINGER;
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

    private void enter(State next, Reason why, Limiting how) {
        state = next;
        reason = why;
        limiting = how;
    }

    public State state() {
        return state;
    }

    public Reason reason() {
        return reason;
    }

    public Limiting limiting() {
        return limiting;
    }

    /** The latest refusal, wait or pause. */
    private record Sign(Reason reason, @Nullable Shortfall shortfall, long time) {}
}
