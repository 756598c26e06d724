package dev.headroom.internal.actuate;

import dev.headroom.internal.Background;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.report.Observer;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.internal.report.Snapshot;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The meters by route: the costs of the few costliest, and refusals and stops. They are renewed on a thread of their own,
 * since a registry takes locks.
 */
public final class RouteMeters implements MeterBinder, Observer, AutoCloseable {

    private static final int MOST = 10;
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(5);

    private final Supplier<Guard> guard;
    private final List<MultiGauge> gauges = new CopyOnWriteArrayList<>();
    private final List<RouteCounters> counters = new CopyOnWriteArrayList<>();
    private final ExecutorService executor = Background.executor("meters");
    private volatile List<RouteFigures> shown = List.of();
    private long renewedAt;

    public RouteMeters(Supplier<Guard> guard) {
        this.guard = guard;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        counters.add(new RouteCounters(registry));
        gauges.add(MultiGauge.builder("headroom.route.cost")
                .description("Heap that one request reserves, for the ten costliest routes")
                .baseUnit(BaseUnits.BYTES)
                .register(registry));
    }

    @Override
    public void accept(Snapshot snapshot) {
        long now = snapshot.reading().time();
        if (Math.abs(now - renewedAt) >= INTERVAL && !gauges.isEmpty()) {
            renewedAt = now;
            executor.execute(this::renew);
        }
    }

    /** A gauge that stays among the costliest is kept, so that no scrape misses it. */
    private void renew() {
        shown = guard.get().routes().stream()
                .sorted(Comparator.comparingLong(RouteFigures::cost).reversed())
                .limit(MOST)
                .toList();
        List<MultiGauge.Row<?>> rows = shown.stream()
                .map(RouteFigures::route)
                .distinct()
                .<MultiGauge.Row<?>>map(name -> MultiGauge.Row.of(Tags.of("route", name), this, it -> it.cost(name)))
                .toList();
        gauges.forEach(gauge -> gauge.register(rows));
        List<Route> routes = guard.get().limiter().routes().all().toList();
        for (RouteCounters each : counters) {
            each.update(routes);
            shown.forEach(route -> each.prepare(route.route()));
        }
    }

    private double cost(String route) {
        return shown.stream()
                .filter(row -> row.route().equals(route))
                .mapToDouble(RouteFigures::cost)
                .max()
                .orElse(Double.NaN);
    }

    @Override
    public void close() {
        Background.stop(executor);
    }
}
