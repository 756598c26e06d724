package dev.headroom.internal.checkpoint;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requests that were stopped, or would have been: how many, and the latest. Thread-safe. */
public final class Stops {

    private static final int KEPT = 10;

    private volatile Totals totals = new Totals(0, 0, 0, List.of());

    public void add(String route, StopOrder order, String frame, boolean really) {
        add(route, order, frame, really, null, false);
    }

    /** @param really false if the request only would have been stopped */
    public synchronized void add(
            String route, StopOrder order, String frame, boolean really, @Nullable Sample sample, boolean job) {
        Stop stop = new Stop(Instant.now(), route, order.size(), order.alone(), frame, really, sample, job);
        totals = new Totals(
                totals.stopped + (stop.really ? 1 : 0),
                totals.wouldStop + (stop.really ? 0 : 1),
                totals.ofRequests + (job ? 0 : 1),
                Stream.concat(Stream.of(stop), totals.latest.stream())
                        .limit(KEPT)
                        .toList());
    }

    public Totals totals() {
        return totals;
    }

    /**
     * @param ofRequests how many of both kinds were not jobs
     * @param latest the newest first
     */
    public record Totals(long stopped, long wouldStop, long ofRequests, List<Stop> latest) {}

    /**
     * @param frame the application's own in which it grew, or nothing
     * @param really false if it was only observed
     * @param sample null unless samples are on and it was a request
     */
    public record Stop(
            Instant time,
            String route,
            long size,
            boolean alone,
            String frame,
            boolean really,
            @Nullable Sample sample,
            boolean job) {}
}
