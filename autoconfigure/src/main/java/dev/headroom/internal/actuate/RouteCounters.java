package dev.headroom.internal.actuate;

import dev.headroom.internal.limiter.Route;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts refusals and stops by route in one registry, with a bounded number of tag values. Not thread-safe. */
final class RouteCounters {

    /** Further routes are counted under {@link #OTHER}. */
    static final int MOST_ROUTES = 50;

    private static final String OTHER = "(other)";

    private final MeterRegistry registry;
    private final Set<String> tagged = new HashSet<>();
    private final Map<Route, Totals> counted = new HashMap<>();

    RouteCounters(MeterRegistry registry) {
        this.registry = registry;
    }

    /**
     * Starts a route's counters at zero, since Prometheus sees no increase in the first value of a series. That takes
     * half of the tag values at most.
     */
    void prepare(String route) {
        if (tagged.size() < MOST_ROUTES / 2) {
            List.of("refused", "stopped").forEach(outcome -> counter(route, outcome));
        }
    }

    /** Adds what has happened since the previous call, also on routes that have been forgotten, which keep their counts. */
    void update(Collection<Route> routes) {
        routes.forEach(route -> counted.putIfAbsent(route, new Totals(0, 0, 0)));
        counted.replaceAll((route, before) -> {
            Totals now = Totals.of(route);
            add(route, "refused", now.refused - before.refused);
            add(route, "would_refuse", now.wouldRefuse - before.wouldRefuse);
            add(route, "stopped", now.stopped - before.stopped);
            return now;
        });
    }

    private void add(Route route, String outcome, long count) {
        if (count > 0) {
            counter(route.name(), outcome).increment(count);
        }
    }

    private Counter counter(String route, String outcome) {
        if (tagged.size() < MOST_ROUTES) {
            tagged.add(route);
        }
        return Counter.builder("headroom.route.requests")
                .description("Requests refused and stopped, by route")
                .tags("route", tagged.contains(route) ? route : OTHER, "outcome", outcome)
                .register(registry);
    }

    private record Totals(long refused, long wouldRefuse, long stopped) {

        static Totals of(Route route) {
            long observed = route.wouldRefuse();
            return new Totals(route.refused() - observed, observed, route.stopped());
        }
    }
}
