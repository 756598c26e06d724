package dev.headroom.internal.limiter;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The table of routes and their shapes. Both are bounded in number, since a client can make up paths and queries. */
public final class Routes {

    /** The most routes, and the most shapes beside each route's plain one. Further routes share one entry. */
    static final int MOST = 2048;

    /** Enough for the paths behind one servlet, and few enough that a scanner cannot fill the table by one route. */
    static final int MOST_SHAPES_OF_ROUTE = 128;

    /** The key of the shape that stands for those which have none of their own yet. */
    private static final long OTHERS = Long.MIN_VALUE;

    /** Stands for all reservations that code makes through the Java API. */
    final Route code = new Route("(code)", 0);

    private final Route overflow = new Route("(other)", Route.LEARNED);
    private final Map<String, Route> learned = new ConcurrentHashMap<>();
    private final Map<String, Route> declared = new ConcurrentHashMap<>();

    /** The shapes that can make way for others, in the order in which {@link #evict} looks at them. */
    private final Deque<Shape> evictable = new ArrayDeque<>();

    /** @param cost the route's declared cost in bytes, or {@link Route#LEARNED} */
    public Route named(String name, long cost) {
        // A rule may be named like a learned route that it covers only in part, and may be declared again with another
        // cost.
        Map<String, Route> table = cost == Route.LEARNED ? learned : declared;
        String key = cost == Route.LEARNED ? name : name + "=" + cost;
        Route route = table.get(key);
        if (route != null) {
            return route;
        }
        if (table.size() >= MOST) {
            return overflow;
        }
        return table.computeIfAbsent(key, absent -> new Route(name, cost));
    }

    /** Returns the routes that have had requests, and that of code while it holds or has been refused memory. */
    public Stream<Route> all() {
        Stream<Route> used = Stream.of(learned.values(), declared.values(), List.of(overflow))
                .flatMap(Collection::stream)
                .filter(route -> route.shapes().findAny().isPresent());
        if (code.inFlight() > 0 || code.refused() > 0) {
            return Stream.concat(used, Stream.of(code));
        }
        return used;
    }

    /** Has routes start afresh. Their work in flight keeps what it has reserved. */
    public synchronized void forget(Predicate<Route> which) {
        for (Route route : all().filter(which).filter(route -> route != code).toList()) {
            evictable.removeIf(shape -> shape.route() == route);
            route.shapes.clear();
            route.plain = null;
            route.newest = null;
        }
    }

    Shape shape(Route route, long key) {
        Shape shape = key == 0 || !route.learned() ? route.plain : route.shapes.get(key);
        return shape != null ? shape : add(route, route.learned() ? key : 0);
    }

    private synchronized Shape add(Route route, long key) {
        if (key == 0) {
            Shape plain = Objects.requireNonNullElseGet(route.plain, () -> new Shape(route, 0));
            route.plain = plain;
            return plain;
        }
        Shape shape = route.shapes.get(key);
        if (shape != null) {
            return shape;
        }
        // New shapes are tried one at a time, or a crowd with distinct paths would get a slow start each.
        boolean previousUntried = route.newest != null && !route.newest.tried();
        // While those that have no shape yet are queueing, the next is likely to be as costly, and must not start for
        // free.
        Shape others = route.shapes.get(OTHERS);
        boolean othersWait = others != null && others.waiting > 0;
        if (previousUntried || othersWait || !makeRoom(route)) {
            return route.shapes.computeIfAbsent(OTHERS, same -> new Shape(route, same));
        }
        shape = new Shape(route, key);
        evictable.add(shape);
        route.shapes.put(key, shape);
        route.newest = shape;
        return shape;
    }

    private boolean makeRoom(Route route) {
        if (route.shapes.size() >= MOST_SHAPES_OF_ROUTE) {
            return evict(shape -> shape.route() == route);
        }
        return evictable.size() < MOST || evict(shape -> true);
    }

    /** Removes a shape that has not been used since it was last looked at. This is the clock algorithm. */
    private boolean evict(Predicate<Shape> eligible) {
        for (int looks = 2 * evictable.size(); looks > 0; looks--) {
            Shape shape = evictable.remove();
            if (eligible.test(shape) && !shape.takeSecondChance()) {
                shape.route().shapes.remove(shape.key());
                return true;
            }
            evictable.add(shape);
        }
        return false;
    }
}
