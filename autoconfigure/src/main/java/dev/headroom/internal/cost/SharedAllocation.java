package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Readings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Shares out the allocation that no request's own counter shows, such as that of virtual threads and executors. It goes
 * to the requests that may have caused it. That is a weak guess, and the next collection corrects it through the
 * retention ratio.
 */
public final class SharedAllocation {

    /** Each sign that a request is not the cause multiplies its weight by this. */
    private static final double UNLIKELY = 1 / 32.0;

    private final BackgroundAllocation background = new BackgroundAllocation();
    private final BackgroundThreads threads;

    public SharedAllocation(Readings readings) {
        this.threads = new BackgroundThreads(readings);
    }

    /**
     * @param total all allocation since the previous reading
     * @param counted the part of it whose owner is known
     * @param open how many requests run or wait
     * @return the part of it that neither is counted nor went to a request
     */
    public double share(double total, double counted, int open, WorkInFlight inFlight, Tick tick) {
        List<TrackedWork> suspects =
                inFlight.works().filter(TrackedWork::allocatesElsewhere).toList();
        boolean quiet = suspects.stream().allMatch(work -> isKnownToBeSmall(work, tick));
        if (suspects.stream().anyMatch(TrackedWork::justDetached)) {
            background.expectBurstOfRequest();
        }
        double explained = counted + threads.read(tick);
        threads.discover(total - explained, counted, quiet, tick);
        double caused = background.excess(total, explained, open, quiet, tick);
        if (caused == 0 || suspects.isEmpty()) {
            return Math.max(0, total - counted);
        }
        double rest = giveJobsTheirUsual(caused, suspects);
        double largest = suspects.stream()
                .mapToDouble(work -> usualSize(work, tick))
                .max()
                .orElse(0);
        double[] weights = suspects.stream()
                .mapToDouble(work -> weight(work, largest, tick))
                .toArray();
        Map<CostModel, Double> weightOfShape = new HashMap<>();
        for (int i = 0; i < weights.length; i++) {
            weightOfShape.merge(suspects.get(i).model(), weights[i], Double::sum);
        }
        double allWeights = Arrays.stream(weights).sum();
        for (int i = 0; i < weights.length; i++) {
            TrackedWork work = suspects.get(i);
            boolean mainCause = weightOfShape.getOrDefault(work.model(), 0.0) > allWeights / 2;
            work.addShared(rest * weights[i] / allWeights, mainCause);
        }
        return total - counted - caused;
    }

    /** A job recurs whatever the requests do, so it explains as much as it did before they came. Returns what is left. */
    private static double giveJobsTheirUsual(double caused, List<TrackedWork> suspects) {
        double rest = caused;
        for (TrackedWork work : suspects) {
            RequestSize size = work.model().size();
            if (work.isJob() && size.known() && !work.meter().hasCounter()) {
                double usual = Math.min(rest, Math.max(0, size.mean() - work.allocated()));
                work.addShared(usual, true);
                rest -= usual;
            }
        }
        return rest;
    }

    private static boolean isKnownToBeSmall(TrackedWork work, Tick tick) {
        return work.isNew() && usualSize(work, tick) < TrackedWork.TRIVIAL * tick.heapMax();
    }

    /** A request weighs what it is still expected to allocate, and never quite nothing. */
    private static double weight(TrackedWork work, double largest, Tick tick) {
        double usual = usualSize(work, tick);
        boolean sizeKnown = work.model().size().known() && !work.model().isOutgrowing(work);
        double expected = sizeKnown ? usual - work.allocated() : usual;
        // Hundreds of long polls must not outweigh one export, so the requests of a slow shape count as one here.
        boolean slow = work.model().size().duration() > TrackedWork.IDLE_AFTER;
        double least = UNLIKELY * largest / (slow ? work.model().works().size() : 1);
        boolean brief = work.isNew() && work.ended() && !work.isJob();
        boolean settled = work.idle() && expected < least;
        return (1 + Math.max(expected, least)) * (brief || settled ? UNLIKELY : 1);
    }

    private static double usualSize(TrackedWork work, Tick tick) {
        RequestSize size = work.model().size();
        return size.known() ? size.mean() : RetentionRatio.MEASURABLE * tick.heapMax();
    }
}
