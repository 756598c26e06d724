package dev.headroom.internal.servlet;

import dev.headroom.Priority;
import dev.headroom.internal.Words;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.settings.Declaration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Writes the learned costs of the heavy routes as entries of {@code headroom.routes}. An entry replaces all that is
 * declared for the requests that it matches. So each repeats its route's priority, and a narrower handler, such as {@code
 * /orders/new} beside <code>/orders/{id}</code>, gets an entry ahead of it that keeps it as it is.
 */
public final class RouteYaml {

    private static final int MOST_ROUTES = 10;

    /** A route is heavy from this share of the heap. */
    private static final double HEAVY = 1 / 64.0;

    /** Declaring more than this share of the heap could keep a route out for good. */
    private static final double TOO_HEAVY = 0.5;

    private static final long MB = 1 << 20;

    private final RouteRules rules;
    private final long heapMax;
    private volatile @Nullable HandlerPatterns handlers;

    public RouteYaml(RouteRules rules, long heapMax) {
        this.rules = rules;
        this.heapMax = heapMax;
    }

    /** Takes the application's handlers, which are listed on its first request. */
    public void use(HandlerPatterns listed) {
        handlers = listed;
    }

    /** Returns the text for application.yml, or nothing if no route is heavy. */
    public String text(List<Learned> routes) {
        HandlerPatterns listed = handlers;
        if (listed == null) {
            return "";
        }
        Map<String, Item> items = new LinkedHashMap<>();
        routes.stream()
                .filter(route -> route.cost >= HEAVY * heapMax && route.cost <= TOO_HEAVY * heapMax)
                .sorted(Comparator.comparingLong(Learned::cost).reversed())
                .limit(MOST_ROUTES)
                .forEach(heavy -> add(heavy, listed, items));
        if (items.isEmpty()) {
            return "";
        }
        return items.values().stream()
                .sorted(Comparator.comparing(Item::pattern))
                .map(Item::yaml)
                .collect(Collectors.joining("", "headroom:\n  routes:\n", ""));
    }

    /** A job, a catch-all and a handler that no path pattern singles out are left out. */
    private void add(Learned heavy, HandlerPatterns listed, Map<String, Item> items) {
        RouteName name = RouteName.parse(heavy.route);
        if (name == null || name.methods().size() != 1 || Classifier.Match.endsInWildcard(name.path())) {
            return;
        }
        String method = name.methods().get(0);
        List<HandlerPatterns.Entry> served = listed.serving(method);
        HandlerPatterns.Entry own = served.stream()
                .filter(entry -> entry.pattern().getPatternString().equals(name.path()))
                .findFirst()
                .orElse(null);
        if (own == null || RouteMethod.of(method) == RouteMethod.OTHER) {
            return;
        }
        List<HandlerPatterns.Entry> matched = served.stream()
                .filter(entry -> entry.pattern().compareTo(own.pattern()) <= 0)
                .filter(entry -> new RouteName(List.of(), entry.pattern().getPatternString()).isWithin(own.pattern()))
                .toList();
        if (matched.stream().anyMatch(RouteYaml::cannotBeAnEntry)) {
            return;
        }
        String note = "Keeps this path out of the wider pattern below.";
        matched.forEach(entry -> items.putIfAbsent(
                method + entry.pattern(), new Item(method, entry.pattern(), inForce(method, entry), note)));
        Declaration declared = new Declaration(inForce(method, own).priority(), heavy.cost, false);
        items.put(method + own.pattern(), new Item(method, own.pattern(), declared, heavy.caveat()));
    }

    private static boolean cannotBeAnEntry(HandlerPatterns.Entry entry) {
        return entry.handler().declared().exempt() || entry.handler().condition() != null;
    }

    private Declaration inForce(String method, HandlerPatterns.Entry entry) {
        RequestPath path = RequestPath.of(entry.pattern().getPatternString());
        RouteRules.Entry found = path == null ? null : rules.find(method, path);
        if (found == null) {
            return entry.handler().declared();
        }
        return new Declaration(found.rule().priority(), found.rule().cost(), false);
    }

    /**
     * @param cost that of the route's costliest shape
     * @param leastCost that of its cheapest
     * @param confirmed whether a collection has lately measured it
     */
    public record Learned(String route, long cost, long leastCost, boolean confirmed) {

        String caveat() {
            if (!confirmed) {
                return "No recent collection has confirmed this cost, so it may be too high.";
            }
            if (leastCost < cost / 2) {
                return "Some of its requests cost less than half of this, and would reserve all of it.";
            }
            return "";
        }
    }

    private record Item(String method, PathPattern pattern, Declaration declared, String note) {

        String yaml() {
            StringBuilder yaml = new StringBuilder(note.isEmpty() ? "" : "    # " + note + "\n");
            yaml.append("    - path: '" + pattern.getPatternString().replace("'", "''") + "'\n");
            yaml.append("      methods: " + method + "\n");
            if (declared.priority() != Priority.NORMAL) {
                yaml.append("      priority: " + Words.of(declared.priority()) + "\n");
            }
            if (declared.cost() != Route.LEARNED) {
                yaml.append("      cost: " + (declared.cost() + MB - 1) / MB + "MB\n");
            }
            return yaml.toString();
        }
    }
}
