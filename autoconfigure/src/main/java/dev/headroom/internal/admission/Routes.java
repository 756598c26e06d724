package dev.headroom.internal.admission;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The table of routes. It is bounded: routes beyond its size share one entry, and so do a route's further shapes. */
public final class Routes {
    static final int MOST = 2048;

    private final Map<String, Route> learned = new ConcurrentHashMap<>();
    private final Map<String, Route> ruled = new ConcurrentHashMap<>();
    private final AtomicInteger slots = new AtomicInteger();
    private final Route overflow = new Route("(other)", Route.LEARNED, this);

    /** Stands for all reservations that code makes outside a request. */
    final Route code = new Route("(code)", 0, this);

    /** @param declared the route's cost in bytes, or {@link Route#LEARNED} */
    public Route named(String name, long declared) {
        // A rule may be named like a learned route that it covers only in part.
        Map<String, Route> table = declared == Route.LEARNED ? learned : ruled;
        Route route = table.get(name);
        if (route != null) {
            return route;
        }
        return table.size() >= MOST ? overflow : table.computeIfAbsent(name, key -> new Route(key, declared, this));
    }

    /** Returns the routes that have had requests, and that of code while it holds or has been refused memory. */
    public Stream<Route> all() {
        return Stream.of(learned.values(), ruled.values(), List.of(overflow, code))
                .flatMap(Collection::stream)
                .filter(route -> route == code
                        ? route.inFlight() > 0 || route.refused() > 0
                        : route.shapes().findAny().isPresent());
    }

    boolean hasSlots() {
        return slots.get() < MOST;
    }

    int nextSlot() {
        return slots.getAndIncrement();
    }
}
