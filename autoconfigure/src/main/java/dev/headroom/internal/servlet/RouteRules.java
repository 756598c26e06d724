package dev.headroom.internal.servlet;

import dev.headroom.internal.Words;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.settings.InvalidSettingException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules in force: those declared at run time, the newest first, and then the configured ones. Thread-safe. */
public final class RouteRules {

    static final int MOST_AT_RUN_TIME = 100;

    private final List<Rule> configured;
    private final List<Rule> atRunTime = new ArrayList<>();
    private final Routes routes;
    private final long heapMax;
    private final Supplier<Collection<String>> servletMappings;

    /** It is replaced as a whole, so that a request sees the rules from before a change or from after it. */
    private volatile PathIndex<Entry> index;

    public RouteRules(
            List<Rule> configured, Routes routes, long heapMax, Supplier<Collection<String>> servletMappings) {
        this.configured = configured;
        this.routes = routes;
        this.heapMax = heapMax;
        this.servletMappings = servletMappings;
        this.index = index(configured.stream());
    }

    private static PathIndex<Entry> index(Stream<Rule> rules) {
        PathIndex<Entry> index = new PathIndex<>();
        rules.forEach(rule ->
                index.add(rule.pattern(), new Entry(rule, new MatchCache(method -> rule.name(), rule.cost()))));
        return index;
    }

    @Nullable
    Entry find(String method, RequestPath path) {
        return index.find(path, entry -> entry.rule.takes(method));
    }

    public List<Rule> configured() {
        return configured;
    }

    /** Adds a rule, in place of an earlier one for the same methods and pattern. What was learned stays. */
    public synchronized Rule declare(String route, @Nullable String cost, @Nullable String priority) {
        Rule rule = parse(route, cost, priority);
        if (!remove(rule) && atRunTime.size() >= MOST_AT_RUN_TIME) {
            throw new InvalidSettingException(
                    "route",
                    route,
                    "would be one more than the " + MOST_AT_RUN_TIME + " routes that can be declared at run time",
                    "Remove one by sending its route alone, or use a wider pattern.");
        }
        atRunTime.add(0, rule);
        publish(rule);
        return rule;
    }

    /** Removes the rule that was declared at run time for these methods and this pattern, and returns whether there was one. */
    public synchronized boolean withdraw(String route) {
        Rule rule = parse(route, null, null);
        boolean removed = remove(rule);
        if (removed) {
            publish(rule);
        }
        return removed;
    }

    private boolean remove(Rule rule) {
        return atRunTime.removeIf(other -> other.name().equals(rule.name()));
    }

    private void publish(Rule changed) {
        index = index(Stream.concat(atRunTime.stream(), configured.stream()));
        // The route of the rule's earlier cost would otherwise stay in the reports.
        routes.forget(route -> !route.learned() && route.name().equals(changed.name()));
    }

    /** Returns a test for the routes whose own pattern lies within this one. */
    public Predicate<Route> within(String route) {
        Rule rule = parse(route, null, null);
        return other -> {
            RouteName name = RouteName.parse(other.name());
            return name != null && name.methods().stream().allMatch(rule::takes) && name.isWithin(rule.pattern());
        };
    }

    /** Whether a text is a path pattern with or without methods, and not the name of a job or of a catch-all. */
    public static boolean isPattern(String route) {
        return RouteName.parse(route) != null;
    }

    private Rule parse(String route, @Nullable String cost, @Nullable String priority) {
        RouteName name = RouteName.parse(route);
        if (name == null) {
            throw new InvalidSettingException(
                    "route",
                    route,
                    "is not a path pattern",
                    "Write one with or without a method in front, such as " + Words.quoted("GET /orders/{id}")
                            + " or /reports/**.");
        }
        // The route of a servlet is shown by its mapping, in which one star stands for any number of segments.
        boolean ofServlet = name.path().endsWith("/*") && servletMappings.get().contains(name.path());
        return Rule.atRunTime(name.methods(), ofServlet ? name.path() + "*" : name.path(), cost, priority, heapMax);
    }

    record Entry(Rule rule, MatchCache matches) {}
}
