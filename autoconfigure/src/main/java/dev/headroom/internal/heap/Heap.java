package dev.headroom.internal.heap;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;

/** The heap, limited by what must stay free, by the long-lived pools, and by how far the container lets it grow. */
public final class Heap {

    /**
     * Of the heap and not of the pool, because a healthy service can fill the old generation of Serial or Parallel and
     * keep the rest in eden.
     */
    private static final double DEFAULT_POOL_SHARE = 0.9;

    /** Kept free under a ceiling that is below the reported maximum. */
    private static final double LEAST_MARGIN = 0.05;

    private Heap() {}

    public static long poolLimit(Reading reading, Limits limits) {
        Amount threshold = limits.poolThreshold();
        long max = reading.heap().max();
        if (reading.poolMax() == 0) {
            return max;
        }
        return threshold != null
                ? threshold.of(reading.poolMax())
                : Math.max(
                        (long) (max * DEFAULT_POOL_SHARE),
                        max - limits.heapMinFree().of(max));
    }

    public static Bounds bounds(Reading reading, Limits limits) {
        Usage usage = reading.heap();
        long max = usage.max();
        long minFree = limits.heapMinFree().of(max);
        long ceiling = usage.ceiling();
        long limit = Math.min(max - minFree, ceiling - Math.min(minFree, (long) (max * LEAST_MARGIN)));
        Reason reason = Reason.HEAP;
        long reachable = Container.reachableHeap(reading, limits);
        if (reachable < limit) {
            ceiling = Math.min(ceiling, reachable + max / 20);
            limit = reachable;
            reason = Reason.CONTAINER;
        }
        long pool = poolLimit(reading, limits);
        return new Bounds(
                max,
                ceiling,
                usage.drift(),
                limit,
                reason == Reason.HEAP ? Reason.RESERVATION : reason,
                Math.min(limit, pool),
                pool < limit ? Reason.POOL : reason);
    }
}
