package dev.headroom.internal.actuate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.testing.FakeReadings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

class RouteCountersTest {

    private final Limiter limiter = new Limiter(new FakeReadings(), () -> 0, () -> {});
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final RouteCounters counters = new RouteCounters(registry);

    private Route refuse(String name) {
        limiter.standDown(Mode.DRILL);
        Route route = limiter.routes().named(name, Route.LEARNED);
        limiter.acquire(new Work(route, 0, Priority.NORMAL));
        return route;
    }

    private double count(String route, String outcome) {
        counters.update(limiter.routes().all().toList());
        return registry.get("headroom.route.requests")
                .tags("route", route, "outcome", outcome)
                .counter()
                .count();
    }

    @Test
    void refusalsAndStopsAreCountedOnceThoughTheRouteIsForgottenBetween() {
        refuse("GET /report").countStop();
        assertThat(count("GET /report", "refused")).isEqualTo(1);

        limiter.routes().forget(route -> true);
        assertThat(count("GET /report", "stopped")).isEqualTo(1);
        refuse("GET /report");
        assertThat(count("GET /report", "refused")).isEqualTo(2);
    }

    @Test
    void routesBeyondTheBoundShareOneTagValue() {
        for (int i = 0; i < 200; i++) {
            refuse("GET /" + i);
        }

        assertThat(count("(other)", "refused")).isEqualTo(200 - RouteCounters.MOST_ROUTES);
        assertThat(registry.getMeters()).hasSize(RouteCounters.MOST_ROUTES + 1);
    }
}
