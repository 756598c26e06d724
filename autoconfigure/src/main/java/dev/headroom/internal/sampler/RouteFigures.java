package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Plan;
import dev.headroom.internal.admission.Route;
import dev.headroom.internal.admission.Terms;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What an operator sees of a route. Costs are in bytes, and are those of its costliest shape. */
public record RouteFigures(
        String route,
        long cost,
        long directCost,
        long retained,
        boolean declared,
        int inFlight,
        long refused,
        long stopped) {
    /** Returns the routes that have had requests, the one that takes most memory first. */
    static List<RouteFigures> of(Admission admission, Map<Route, Double> retained) {
        Plan plan = admission.plan();
        return admission
                .routes()
                .all()
                .map(route -> new RouteFigures(
                        route.name(),
                        highest(route, plan, Terms::heap),
                        highest(route, plan, Terms::direct),
                        retained.getOrDefault(route, 0.0).longValue(),
                        !route.learned(),
                        route.inFlight(),
                        route.refused(),
                        route.stopped()))
                .sorted(Comparator.comparingDouble(
                                (RouteFigures row) -> row.retained + (double) row.cost * row.inFlight)
                        .thenComparingLong(RouteFigures::cost)
                        .reversed())
                .toList();
    }

    private static long highest(Route route, Plan plan, Function<Terms, Terms.Charge> kind) {
        return route.shapes()
                .map(plan::of)
                .map(kind)
                .mapToLong(Terms.Charge::cost)
                .max()
                .orElse(0);
    }
}
