package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.function.IntSupplier;

/**
 * What the requests of one shape take of direct memory. Only the growth of the JVM's whole pool can be seen, so a shape
 * is charged if two of its requests ran alone while the pool grew, or if it met several growths and as many as any other.
 * A request counts for one growth only, since a slow one may run beside many that others cause.
 */
final class DirectCost {

    /** Without a further growth for this long, what was seen is forgotten, so that no shape is shut out for good. */
    private static final long MEMORY = Duration.ofMinutes(10).toNanos();

    /** It is forgotten too after so many requests without one, since the shape then only ran beside the cause. */
    private static final int CLEAN_REQUESTS = 256;

    private double largest;
    private int growths;
    private int growthsAlone;
    private IntSupplier mostGrowths = () -> 0;
    private long sinceGrowth;
    private long requestsSinceGrowth;

    /**
     * Notes that the pool grew while its requests ran.
     *
     * @param taken the most that one of them may have taken
     */
    void sawGrowth(double taken) {
        largest = Math.max(largest, taken);
        sinceGrowth = 0;
        requestsSinceGrowth = 0;
    }

    /**
     * Counts a growth that is the first for one of its requests.
     *
     * @param mostOfAnyShape gives the highest such count, now and later
     */
    void countGrowth(boolean alone, IntSupplier mostOfAnyShape) {
        growths++;
        growthsAlone += alone ? 1 : 0;
        mostGrowths = mostOfAnyShape;
    }

    /** @param started how many of its requests the reading is the first to see */
    void advance(Tick tick, long started) {
        sinceGrowth += tick.elapsed();
        requestsSinceGrowth += started;
        if (sinceGrowth > MEMORY || requestsSinceGrowth > CLEAN_REQUESTS) {
            largest = 0;
            growths = 0;
            growthsAlone = 0;
        }
    }

    int growths() {
        return growths;
    }

    /** One growth is not enough, since a first request may only have filled a library's pool. */
    long cost() {
        boolean habit = growthsAlone > 1 || growths > 1 && growths >= mostGrowths.getAsInt();
        return habit ? (long) largest : 0;
    }
}
