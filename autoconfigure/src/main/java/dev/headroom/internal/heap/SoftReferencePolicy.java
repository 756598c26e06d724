package dev.headroom.internal.heap;

import java.time.Duration;

/**
 * Decides whether soft references may be cleared. A soft cache survives a full collection, so it looks like a leak until
 * then. Clearing is slow and empties the cache, so it is the last step before a refusal, and is rare unless it helps.
 *
 * <pre>
 * UNTRIED     --a clearing freed much------------------------> HELPFUL
 * UNTRIED     --it did not, or the JVM could not risk one----> BACKING_OFF
 * HELPFUL     --the room was gone sooner than it was made----> BACKING_OFF
 * either      --its time is up-------------------------------> UNTRIED
 * </pre>
 */
final class SoftReferencePolicy {

    /** A clearing has helped if it freed this share of the heap beyond what a full collection did. */
    private static final double MUCH = 1 / 16.0;

    /** For how long the outcome of a clearing stands. Each futile one in a row adds as much again, up to ten times. */
    private static final long PERIOD = Duration.ofMinutes(1).toNanos();

    private static final int LONGEST_BACK_OFF = 10;

    /** The wait after a clearing that the JVM could not risk, because threads were compressing. */
    private static final long RETRY = Duration.ofSeconds(1).toNanos();

    private enum Phase {
        UNTRIED,
        HELPFUL,
        BACKING_OFF
    }

    private Phase phase = Phase.UNTRIED;
    private long remaining;
    private long sinceClearing;
    private long clearingTook;
    private long restingBefore;
    private int futileInARow;

    void advance(long elapsed) {
        sinceClearing += elapsed;
        remaining -= elapsed;
        if (remaining <= 0) {
            phase = Phase.UNTRIED;
        }
    }

    /** Whether a clearing may find something. */
    boolean worthTrying() {
        return phase != Phase.BACKING_OFF;
    }

    /** Whether the last clearing helped, so that the next needs no full collection before it. */
    boolean helpful() {
        return phase == Phase.HELPFUL;
    }

    /** Notes that the heap is full again. A queue that drains during a slow clearing looks like a cache until then. */
    void refilled() {
        if (helpful() && sinceClearing < clearingTook) {
            backOff();
        }
    }

    /** Notes that a clearing begins, and returns the resting memory that it must lower. */
    long begin(long confirmedResting) {
        if (!helpful()) {
            restingBefore = confirmedResting;
        }
        return restingBefore;
    }

    void ended(long resting, long tookNanos, long heapMax) {
        sinceClearing = 0;
        clearingTook = tookNanos;
        if (restingBefore - resting < MUCH * heapMax) {
            backOff();
        } else if (!helpful()) {
            futileInARow = 0;
            enter(Phase.HELPFUL, PERIOD);
        }
    }

    void postponed() {
        enter(Phase.BACKING_OFF, RETRY);
    }

    private void backOff() {
        futileInARow = Math.min(LONGEST_BACK_OFF, 2 * futileInARow + 1);
        enter(Phase.BACKING_OFF, futileInARow * PERIOD);
    }

    private void enter(Phase next, long nanos) {
        phase = next;
        remaining = nanos;
    }
}
