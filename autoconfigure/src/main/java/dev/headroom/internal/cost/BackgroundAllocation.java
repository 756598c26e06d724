package dev.headroom.internal.cost;

import java.time.Duration;

/**
 * The allocation that goes on whatever the requests do, and that no {@link BackgroundThreads background thread} accounts for:
 * that of virtual threads, timers and the server itself. It is taken off before the rest is shared out among the requests that
 * have no counter.
 */
final class BackgroundAllocation {

    /** What timers, probes and scrapes allocate in any service, as a share of the heap in each nanosecond. */
    private static final double IDLE_RATE = 1.0 / 256 / Duration.ofSeconds(1).toNanos();

    /** The buffers that a server makes for each further request that it has open. */
    private static final double SERVER_BUFFERS = 128 * 1024;

    /** Tomcat keeps so many sets of those for reuse. */
    private static final int BUFFERS_KEPT = 200;

    /** The time over which the rate is averaged. A job may spend half as long an allowance at once. */
    private static final double WINDOW = Duration.ofMillis(500).toNanos();

    /** While requests hide the rate, it can only be seen to fall, and is followed this many times more slowly. */
    private static final int HIDDEN = 8;

    private double recentRate;
    private double rate;
    private double allowance;
    private double explainedBefore;
    private int buffers;

    /**
     * Returns the part of the allocation since the previous reading that requests without a counter must have caused.
     *
     * @param counted the part of {@code total} whose owner is known
     * @param open how many requests run or wait
     * @param quiet whether no request that may have allocated much unseen is in flight
     */
    double excess(double total, double counted, int open, boolean quiet, Tick tick) {
        double explained = counted + SERVER_BUFFERS * Math.max(0, open - buffers);
        buffers = Math.max(open, Math.min(buffers, BUFFERS_KEPT));
        double excess = total - explained - allowance - (rate + IDLE_RATE * tick.heapMax()) * tick.elapsed();
        // Counters are read after the total, so they may be ahead of it until the next reading.
        allowance = Math.min(Math.max(0, -excess), explained + rate * WINDOW / 2);
        explainedBefore = explained;
        learnRate(Math.max(0, total - explained), quiet, tick);
        return Math.max(0, excess);
    }

    /** Gives up what has been saved for a job's next burst, because a request is known to cause the next one. */
    void expectBurstOfRequest() {
        allowance = Math.min(allowance, explainedBefore);
    }

    private void learnRate(double bytes, boolean quiet, Tick tick) {
        double weight = Math.min(1, tick.elapsed() / WINDOW);
        double latest = bytes / Math.max(1, tick.elapsed());
        recentRate += weight * (latest - recentRate);
        if (quiet) {
            rate += weight * (latest - rate);
        } else if (recentRate < rate) {
            rate += weight / HIDDEN * (recentRate - rate);
        }
    }
}
