package dev.headroom.internal.admission;

import java.util.HashSet;
import java.util.Set;

/**
 * Gives a new route a second start when its first requests have priced it out of the room. If what they seemed to
 * allocate has stayed, they more likely filled a cache, or ran beside a job that did, than showed the route's cost.
 */
final class Newcomers {

    private final Set<Route> watched = new HashSet<>();

    /** @param active the routes with a request in flight since the previous reading */
    void update(Set<Route> active, Standing heap) {
        for (Route route : active) {
            if (route.declared == Route.LEARNED
                    && route.heap.firstImpression()
                    && route.cost(0) > heap.bounds().max() / 16) {
                watched.add(route);
            }
        }
        watched.removeIf(route -> !active.contains(route) && settle(route, heap));
    }

    /** Returns whether the route needs no more watching. */
    private static boolean settle(Route route, Standing heap) {
        if (!route.heap.firstImpression() || !route.heap.stayed(heap.resting().bytes())) {
            return true;
        }
        if (route.cost(0) <= heap.room() || !route.heap.stayed(heap.resting().sure())) {
            return false;
        }
        route.allowance.restart();
        route.heap.forget();
        return true;
    }
}
