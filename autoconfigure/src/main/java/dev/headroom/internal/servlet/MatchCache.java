package dev.headroom.internal.servlet;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Routes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The matches of one handler or rule, by method. Each is made on its first request, because the table of routes is
 * bounded and must not fill with routes that have no traffic.
 */
final class MatchCache {

    private final Function<RouteMethod, String> names;
    private final long cost;

    // A race needs no lock: a match is immutable, and both threads get the same route for the name.
    private final Classifier.@Nullable Match[] byMethod = new Classifier.Match[RouteMethod.values().length];

    MatchCache(Function<RouteMethod, String> names, long cost) {
        this.names = names;
        this.cost = cost;
    }

    /** @param routes is the same table on every call */
    Classifier.Match get(Routes routes, RouteMethod method, Priority priority) {
        Classifier.Match match = byMethod[method.ordinal()];
        if (match == null) {
            match = new Classifier.Match(routes.named(names.apply(method), cost), priority, true);
            byMethod[method.ordinal()] = match;
        }
        if (match.priority() == priority) {
            return match;
        }
        return new Classifier.Match(match.route(), priority, true, match.catchAll());
    }
}
