package dev.headroom.internal.limit;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;

/** The heap, limited by what must stay free, by the long-lived pools, and by how far the container lets it grow. */
public final class Heap implements Resource {

    /**
     * Of the heap and not of the pool, because a healthy service can fill the old generation of Serial or Parallel and
     * keep the rest in eden.
     */
    private static final double DEFAULT_POOL_SHARE = 0.9;

    /** Kept free under a ceiling that is below the reported maximum. */
    private static final double LEAST_MARGIN = 0.05;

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

    @Override
    public Usage usage(Reading reading, Limits limits) {
        return reading.heap();
    }

    @Override
    public Bounds bounds(Usage usage, Reading reading, Limits limits) {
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
                limit,
                reason == Reason.HEAP ? Reason.RESERVATION : reason,
                Math.min(limit, pool),
                pool < limit ? Reason.POOL : reason);
    }

    @Override
    public double overhead(long requests, int moreAtOnce) {
        return 1024 * (32.0 * requests + 64.0 * moreAtOnce);
    }

    /** Tomcat keeps the buffers of 200 requests for reuse. */
    @Override
    public double buffers(int open, int mostAtOnce) {
        return 1024 * 80.0 * Math.max(open, Math.min(200, mostAtOnce));
    }

    @Override
    public Sweep sweep(Usage usage, Usage previous, Reading reading) {
        return reading.collected().sweep();
    }
}
