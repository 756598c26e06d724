package dev.headroom.internal.admission;

import java.util.Comparator;
import java.util.List;

/** What an operator sees of a route. Costs are in bytes. */
public record RouteFigures(String route, long cost, long directCost, boolean declared, int inFlight, long refused) {

    /** Returns the routes that have had requests, the one that takes most memory first. */
    public static List<RouteFigures> of(Routes routes) {
        return routes.all()
                .filter(route -> route != routes.code || route.inFlight.get() > 0 || route.refused.sum() > 0)
                .filter(route -> route.cost(-1) > 0
                        || route.declared == 0
                        || route.inFlight.get() > 0
                        || route.refused.sum() > 0)
                .map(route -> new RouteFigures(
                        route.name,
                        route.cost(-1),
                        route.direct.price().of(-1),
                        route.declared != Route.LEARNED,
                        route.inFlight.get(),
                        route.refused.sum()))
                .sorted(Comparator.comparingDouble((RouteFigures row) -> (double) row.cost * row.inFlight)
                        .thenComparingLong(RouteFigures::cost)
                        .reversed())
                .toList();
    }
}
