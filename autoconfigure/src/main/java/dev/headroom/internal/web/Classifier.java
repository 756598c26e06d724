package dev.headroom.internal.web;

import dev.headroom.Priority;
import dev.headroom.internal.admission.Route;
import dev.headroom.internal.admission.Routes;
import dev.headroom.servlet.PriorityResolver;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.util.pattern.PathPattern;

/** Finds out whether a request is exempt and, if not, its route and priority. It never touches the body. */
public final class Classifier {

    private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

    private final List<PathPattern> exempt;
    private final List<Rule> rules;
    private final HandlerPatterns handlers;
    private final Routes routes;
    private final PriorityResolver priorities;

    public Classifier(
            List<PathPattern> exempt,
            List<Rule> rules,
            HandlerPatterns handlers,
            Routes routes,
            PriorityResolver priorities) {
        this.exempt = exempt;
        this.rules = rules;
        this.handlers = handlers;
        this.routes = routes;
        this.priorities = priorities;
    }

    /** Returns {@code null} for an exempt request. */
    @Nullable
    Match match(HttpServletRequest request) {
        String method = method(request);
        // A refused preflight would keep a browser from ever seeing the refusal.
        if (method.equals("OPTIONS") && CorsUtils.isPreFlightRequest(request)) {
            return null;
        }
        PathContainer path = path(request);
        if (path != null && isExempt(path)) {
            return null;
        }
        Rule rule = path == null ? null : rule(request.getMethod(), path);
        HandlerPatterns.Entry handler = path == null ? null : handlers.find(method, path, request);
        Declaration declared = rule != null
                ? new Declaration(rule.priority(), rule.cost(), false)
                : handler != null ? handler.handler().declared() : Declaration.NONE;
        if (declared.exempt()) {
            return null;
        }
        Priority priority = Objects.requireNonNullElse(priorities.resolve(request), declared.priority());
        if (rule != null && rule.cost() != Route.LEARNED) {
            return new Match(routes.named(rule.name(), rule.cost()), priority, true);
        }
        String name = handler != null ? handler.name(method) : method + " " + servlet(request);
        return new Match(routes.named(name, declared.cost()), priority, handler != null);
    }

    /** Learns the pattern of a handler that could not be listed in advance, such as a router function. */
    void learn(HttpServletRequest request) {
        handlers.learn(method(request), request);
    }

    private static String method(HttpServletRequest request) {
        String method = request.getMethod();
        return method == null || !METHODS.contains(method) ? "OTHER" : method.equals("HEAD") ? "GET" : method;
    }

    private static String servlet(HttpServletRequest request) {
        HttpServletMapping mapping = request.getHttpServletMapping();
        String pattern = mapping == null ? "" : mapping.getPattern();
        return pattern == null || pattern.length() <= 1 ? "(unmatched)" : pattern;
    }

    /**
     * Returns the path below the context path, or {@code null} for one that is malformed or has dot segments. The server
     * and the application may disagree on where such a path leads, so it gets neither exemption nor priority.
     */
    private static @Nullable PathContainer path(HttpServletRequest request) {
        try {
            String text =
                    request.getRequestURI().substring(request.getContextPath().length());
            PathContainer path = PathContainer.parsePath(text);
            // Looking at every segment would take as long as the rest of admission.
            boolean suspect = text.indexOf('%') >= 0 || text.contains("..");
            return suspect && path.elements().stream().anyMatch(Classifier::isDots) ? null : path;
        } catch (IllegalArgumentException | IndexOutOfBoundsException ex) {
            return null;
        }
    }

    private static boolean isDots(PathContainer.Element element) {
        String segment = element instanceof PathContainer.PathSegment decoded ? decoded.valueToMatch() : "";
        return segment.equals("..") || segment.contains("../") || segment.contains("..\\") || segment.endsWith("/..");
    }

    private boolean isExempt(PathContainer path) {
        for (PathPattern pattern : exempt) {
            if (pattern.matches(path)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Rule rule(String method, PathContainer path) {
        for (Rule rule : rules) {
            if (rule.matches(method, path)) {
                return rule;
            }
        }
        return null;
    }

    /** @param known whether the route is that of a handler or a rule, and not a catch-all */
    record Match(Route route, Priority priority, boolean known) {
        /** Whether many kinds of work may lie behind the route: it has no handler, or its pattern ends in a wildcard. */
        boolean catchAll() {
            String name = route.name();
            int last = name.lastIndexOf('/');
            return !known || name.endsWith("*") || name.startsWith("/{*", last);
        }
    }
}
