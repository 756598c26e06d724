package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.List;

/**
 * Shares out the allocation that no request's own counter shows, such as that of virtual threads and executors. It goes
 * to the requests that may have caused it. That is a weak guess, and the next collection corrects it through the
 * retention ratio.
 */
public final class SharedAllocation {

    /** What timers, probes and scrapes allocate in any service, as a share of the heap in each nanosecond. */
    private static final double IDLE_RATE = 1.0 / 256 / Duration.ofSeconds(1).toNanos();

    /** The weight of a request that is unlikely to be the cause, against 1 for one that is likely. */
    private static final double UNLIKELY = 1 / 32.0;

    /** A request is a likely cause if it has yet to allocate this share of the largest usual size in flight. */
    private static final double SIGNIFICANT = 1 / 8.0;

    private double countedAhead;

    /**
     * @param total all allocation since the previous reading
     * @param counted the part of it whose owner is known
     * @return the part of it that neither is counted nor went to a request
     */
    public double share(double total, double counted, WorkInFlight inFlight, Tick tick) {
        double unexplained = total - counted - countedAhead;
        // Threads' counters are read after the total, so they may be ahead of it until the next reading.
        countedAhead = Math.max(0, Math.min(counted, -unexplained));
        double caused = unexplained - IDLE_RATE * tick.heapMax() * tick.elapsed();
        List<TrackedWork> suspects =
                inFlight.works().filter(TrackedWork::allocatesElsewhere).toList();
        if (caused <= 0 || suspects.isEmpty()) {
            return Math.max(0, unexplained);
        }
        double largest = suspects.stream()
                .mapToDouble(work -> usualSize(work, tick))
                .max()
                .orElse(0);
        double weights = suspects.stream()
                .mapToDouble(work -> weight(work, largest, tick))
                .sum();
        for (TrackedWork work : suspects) {
            work.addShared(caused * weight(work, largest, tick) / weights);
        }
        return unexplained - caused;
    }

    private static double weight(TrackedWork work, double largest, Tick tick) {
        boolean brief = work.isNew() && work.ended();
        boolean known = work.model().size().known();
        boolean grown = known && usualSize(work, tick) - work.allocated() < SIGNIFICANT * largest;
        return (brief ? UNLIKELY : 1) * (grown ? UNLIKELY : 1);
    }

    private static double usualSize(TrackedWork work, Tick tick) {
        RequestSize size = work.model().size();
        return size.known() ? size.largestEnded() : RetentionRatio.MEASURABLE * tick.heapMax();
    }
}
