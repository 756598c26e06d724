package dev.headroom.internal.actuate;

import dev.headroom.internal.Words;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.servlet.RouteRules;
import dev.headroom.internal.servlet.Rule;
import dev.headroom.internal.settings.InvalidSettingException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the write operation asks of a route: to declare its cost or priority or, with neither, to start afresh. */
record RouteChange(
        String route, @Nullable String cost, @Nullable String priority) {

    /**
     * Applies it, or throws and changes nothing.
     *
     * @param rules null outside a servlet application
     * @return a sentence that says what was done
     */
    String applyTo(Limiter limiter, @Nullable RouteRules rules) {
        if (cost == null && priority == null) {
            return forget(limiter, rules);
        }
        if (route.startsWith("job ")) {
            throw new InvalidSettingException(
                    "route",
                    route,
                    "is a job, and a job's cost and priority cannot be declared at run time",
                    "Put @HeadroomRoute on its method, or send route alone to have its learned cost forgotten.");
        }
        if (rules == null) {
            throw new InvalidSettingException(
                    "route",
                    route,
                    "cannot be declared, because Headroom guards requests only in a servlet application",
                    "Send a job's route alone to have its learned cost forgotten.");
        }
        Rule rule = rules.declare(route, cost, priority);
        return rule.name() + " now has " + Words.of(rule.priority()) + " priority and "
                + (rule.cost() == Route.LEARNED ? "a learned cost." : "a cost of " + Words.megabytes(rule.cost()) + ".")
                + rule.declaredCost().warning(limiter).map(text -> " " + text).orElse("");
    }

    private String forget(Limiter limiter, @Nullable RouteRules rules) {
        Predicate<Route> meant = other -> other.name().equals(route);
        boolean withdrawn = false;
        // The endpoint shows rare methods as OTHER, which no rule can name.
        if (rules != null && RouteRules.isPattern(route) && !route.startsWith("OTHER ")) {
            meant = meant.or(rules.within(route));
            withdrawn = rules.withdraw(route);
        }
        long count = limiter.routes().all().filter(meant).count();
        if (count == 0 && !withdrawn) {
            throw new InvalidSettingException(
                    "route",
                    route,
                    "matches no route that has had requests or was declared at run time",
                    "Write a route as the endpoint shows it, or add cost or priority to declare one.");
        }
        limiter.routes().forget(meant);
        return (withdrawn ? "Removed the declaration, and forgot" : "Forgot") + " what was learned of " + count
                + (count == 1 ? " route." : " routes.");
    }
}
