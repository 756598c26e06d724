package dev.headroom.internal.servlet;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.servlet.PriorityResolver;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.util.pattern.PathPattern;

/** Finds out whether a request is exempt and, if not, its route and priority. It never touches the body. */
public final class Classifier {

    private final PathIndex<PathPattern> exempt = new PathIndex<>();
    private final RouteRules rules;
    private final HandlerPatterns handlers;
    private final Routes routes;
    private final PriorityResolver priorities;

    public Classifier(
            List<PathPattern> exempt,
            RouteRules rules,
            HandlerPatterns handlers,
            Routes routes,
            PriorityResolver priorities) {
        for (PathPattern pattern : exempt) {
            this.exempt.add(pattern, pattern);
        }
        this.rules = rules;
        this.handlers = handlers;
        this.routes = routes;
        this.priorities = priorities;
    }

    /** Returns {@code null} for an exempt request. */
    @Nullable
    Match match(HttpServletRequest request) {
        String sent = request.getMethod();
        RouteMethod method = RouteMethod.of(sent);
        // A refused preflight would keep a browser from ever seeing the refusal.
        if (method == RouteMethod.OPTIONS && CorsUtils.isPreFlightRequest(request)) {
            return null;
        }
        RequestPath path = path(request);
        if (path == null) {
            return unmatched(request, method, priority(request, Declaration.NONE.priority()));
        }
        if (exempt.find(path, pattern -> true) != null) {
            return null;
        }
        RouteRules.Entry rule = rules.find(sent, path);
        if (rule != null) {
            return matchRule(rule, request, method, path);
        }
        HandlerPatterns.Entry entry = handlers.find(method.name(), path, request);
        if (entry == null) {
            return unmatched(request, method, priority(request, Declaration.NONE.priority()));
        }
        Declaration declared = entry.handler().declared();
        if (declared.exempt()) {
            return null;
        }
        return entry.matches().get(routes, method, priority(request, declared.priority()));
    }

    /** A rule replaces all that the handler declares. Only a rule with a cost is a route of its own. */
    private Match matchRule(RouteRules.Entry entry, HttpServletRequest request, RouteMethod method, RequestPath path) {
        Priority priority = priority(request, entry.rule().priority());
        if (entry.rule().cost() != Route.LEARNED) {
            return entry.matches().get(routes, method, priority);
        }
        HandlerPatterns.Entry handler = handlers.find(method.name(), path, request);
        if (handler == null) {
            return unmatched(request, method, priority);
        }
        return handler.matchesUnderRule().get(routes, method, priority);
    }

    private Match unmatched(HttpServletRequest request, RouteMethod method, Priority priority) {
        return new Match(routes.named(method.name() + " " + servlet(request), Route.LEARNED), priority, false);
    }

    private Priority priority(HttpServletRequest request, Priority declared) {
        return Objects.requireNonNullElse(priorities.resolve(request), declared);
    }

    /** Learns the pattern of a handler that could not be listed in advance, such as a router function. */
    void learn(HttpServletRequest request) {
        handlers.learn(RouteMethod.of(request.getMethod()).name(), request);
    }

    private static String servlet(HttpServletRequest request) {
        HttpServletMapping mapping = request.getHttpServletMapping();
        String pattern = mapping == null ? "" : mapping.getPattern();
        return pattern == null || pattern.length() <= 1 ? "(unmatched)" : pattern;
    }

    /** Returns the path below the context path, or {@code null} for one that is malformed or has dot segments. */
    private static @Nullable RequestPath path(HttpServletRequest request) {
        String uri = request.getRequestURI();
        int start = request.getContextPath().length();
        return start > uri.length() ? null : RequestPath.of(uri.substring(start));
    }

    /**
     * @param known whether the route is that of a handler or a rule, and not a catch-all
     * @param catchAll whether many kinds of work may lie behind the route: it has no handler, or its pattern ends in a
     *     wildcard
     */
    record Match(Route route, Priority priority, boolean known, boolean catchAll) {

        Match(Route route, Priority priority, boolean known) {
            this(route, priority, known, !known || endsInWildcard(route.name()));
        }

        static boolean endsInWildcard(String name) {
            return name.endsWith("*") || name.startsWith("/{*", name.lastIndexOf('/'));
        }
    }
}
