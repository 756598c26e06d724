package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Plan;
import dev.headroom.internal.admission.Route;
import dev.headroom.internal.admission.Terms;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** What an operator sees of a route. Costs are in bytes, and are those of its costliest shape. */
public record RouteFigures(String route, long cost, long directCost, boolean declared, int inFlight, long refused) {
    /** Returns the routes that have had requests, the one that takes most memory first. */
    public static List<RouteFigures> of(Admission admission) {
        Plan plan = admission.plan();
        return admission
                .routes()
                .all()
                .map(route -> new RouteFigures(
                        route.name(),
                        highest(route, plan, Terms::heap),
                        highest(route, plan, Terms::direct),
                        !route.learned(),
                        route.inFlight(),
                        route.refused()))
                .sorted(Comparator.comparingDouble((RouteFigures row) -> (double) row.cost * row.inFlight)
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
