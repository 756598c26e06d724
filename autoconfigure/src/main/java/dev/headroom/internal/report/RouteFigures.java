package dev.headroom.internal.report;

import dev.headroom.internal.cost.Price;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.limiter.Shape;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * What an operator sees of a route. Costs are in bytes, and but for {@code leastCost} are those of its costliest shape.
 *
 * @param confirmed whether a collection has lately measured its cost, or the user has declared it
 */
public record RouteFigures(
        String route,
        long cost,
        long leastCost,
        boolean confirmed,
        long directCost,
        long retained,
        boolean declared,
        int inFlight,
        long refused,
        long stopped) {

    /** Returns the routes that have had requests, the one that takes most memory first. */
    public static List<RouteFigures> of(Routes routes, LeakSuspects suspects) {
        return routes.all()
                .map(route -> new RouteFigures(
                        route.name(),
                        highest(route, Price::cost),
                        route.shapes()
                                .mapToLong(shape -> shape.price().cost())
                                .min()
                                .orElse(0),
                        highest(route, Price::measured) > 0,
                        highest(route, Price::direct),
                        suspects.retained(route),
                        !route.learned(),
                        route.inFlight(),
                        route.refused(),
                        route.stopped()))
                .sorted(Comparator.comparingDouble(RouteFigures::taken)
                        .thenComparingLong(RouteFigures::cost)
                        .reversed())
                .toList();
    }

    private static long highest(Route route, ToLongFunction<Price> figure) {
        return route.shapes().map(Shape::price).mapToLong(figure).max().orElse(0);
    }

    private double taken() {
        return retained + (double) cost * inFlight;
    }
}
