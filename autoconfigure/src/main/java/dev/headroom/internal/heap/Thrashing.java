package dev.headroom.internal.heap;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The share of the last five seconds spent in pauses that left the heap nearly full of resting memory. What requests in
 * flight hold does not count: it goes when they do, and their reservations keep others out until then.
 */
final class Thrashing implements Pressure {

    private static final int LIMIT_PERCENT = 50;
    private static final long SLICE = 500_000_000;
    private static final int SLICES = 10;

    /** A collection that leaves more than this share of the heap in use has freed little. */
    private static final double FULL = 0.8;

    private final long[] futile = new long[SLICES];

    private @Nullable Reading previous;
    private long slice;
    private boolean full;

    @Override
    public @Nullable Level level(Reading reading, long resting, Limits limits) {
        long current = Math.floorDiv(reading.time(), SLICE);
        for (long i = Math.max(previous == null ? current : slice, current - SLICES); i < current; i++) {
            futile[Math.floorMod(i + 1, SLICES)] = 0;
        }
        slice = current;
        if (reading.gc().latest().happened()) {
            full = Math.min(resting, reading.gc().latest().usedAfter())
                    > reading.heap().ceiling() * FULL;
        }
        if (previous != null && full) {
            // One long pause is not sustained, so it counts for no more than two slices.
            futile[Math.floorMod(current, SLICES)] += Math.min(
                    2 * SLICE, reading.gc().pauseNanos() - previous.gc().pauseNanos());
        }
        previous = reading;
        long percent = Math.min(100, 100 * Arrays.stream(futile).sum() / (SLICE * SLICES));
        return limits.watches(Kind.THRASHING) ? new Level(Reason.THRASHING, percent, LIMIT_PERCENT, 100) : null;
    }
}
