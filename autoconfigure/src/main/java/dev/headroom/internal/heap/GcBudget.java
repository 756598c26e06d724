package dev.headroom.internal.heap;

import java.time.Duration;

/** A token bucket that holds the pauses which Headroom asks for to a small share of the time. */
final class GcBudget {

    /** The share of the time that those pauses may take. */
    static final double SHARE = 0.04;

    /** What may be spent at once after a quiet time. */
    private static final double BURST = Duration.ofSeconds(1).toNanos();

    private double credit = BURST;
    private long lastCharge;

    void advance(long elapsed) {
        credit = Math.min(BURST, credit + SHARE * elapsed);
    }

    /** Earlier debt is forgiven, so that collections which could not wait do not delay the one that shows relief. */
    void charge(long nanos) {
        credit = Math.max(0, credit) - nanos;
        lastCharge = nanos;
    }

    /** Gives the latest charge back, for a collection that the JVM was about to run by itself. */
    void refund() {
        credit += lastCharge;
        lastCharge = 0;
    }

    boolean available() {
        return credit > 0;
    }
}
