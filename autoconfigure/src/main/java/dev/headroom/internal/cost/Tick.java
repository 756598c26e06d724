package dev.headroom.internal.cost;

import java.time.Duration;

/**
 * The step from one reading to the next.
 *
 * @param elapsed the nanoseconds between the two
 * @param room the heap between resting memory, as last measured, and the limit, or 0
 */
public record Tick(long elapsed, long heapMax, long room) {

    /** Readings come more often than this while work runs, so a longer gap means that the whole JVM was paused. */
    private static final long LONGEST_GAP = Duration.ofMillis(50).toNanos();

    /** Returns the part of the elapsed time in which the application was running. */
    public long running() {
        return Math.min(elapsed, LONGEST_GAP);
    }
}
