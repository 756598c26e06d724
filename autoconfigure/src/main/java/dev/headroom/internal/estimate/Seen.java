package dev.headroom.internal.estimate;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What one route's requests had allocated at one reading.
 *
 * @param requests how many were in flight at any time since the previous reading
 * @param least by those that were in flight ever since the previous reading, as of then
 * @param sure the same with half of what was shared out, since that is only right on average
 * @param most by all that were in flight at any time since the previous reading
 * @param ended by those of them that have ended
 * @param growing whether most of the least is that of requests that are still allocating
 */
record Seen(Cost cost, int requests, double least, double sure, double most, double ended, boolean growing) {

    Holding holding() {
        return cost.holding;
    }

    /** Returns the most that they held, by what is known of the route. */
    double expected() {
        return cost.holding.share * most;
    }

    /** Returns the least that they held, by what is proven of the route. */
    double proven() {
        return cost.holding.proven && cost.holding.share >= 1 ? Math.min(least, cost.holding.peak) : 0;
    }

    /** Returns what they probably held at the least, proven or not. */
    double likely() {
        return Math.min(cost.holding.share * least, cost.holding.peak);
    }

    static double sum(List<Seen> routes, ToDoubleFunction<Seen> figure) {
        double sum = 0;
        for (Seen route : routes) {
            sum += figure.applyAsDouble(route);
        }
        return sum;
    }
}
