package dev.headroom.internal.checkpoint;

import java.util.Set;

/**
 * Whether a frame does a request's work, or wraps it. A framework expects errors from what it wraps, but not while it sets
 * that up or clears it away, where one could strand a connection or leave state on the thread. The innermost frame that is
 * either decides.
 */
enum Layer {
    WORK,
    WRAPPING,
    NEITHER;

    private static final String SPRING = "org.springframework.";

    private static final Set<String> WRAPPERS = Set.of(
            "jakarta.servlet.Filter",
            "jakarta.servlet.FilterChain",
            SPRING + "web.servlet.FrameworkServlet",
            SPRING + "web.servlet.HandlerInterceptor");

    private static final Set<String> WORKERS = Set.of(
            "jakarta.servlet.Servlet",
            SPRING + "aop.ProxyMethodInvocation",
            SPRING + "http.converter.HttpMessageConverter",
            SPRING + "web.servlet.HandlerAdapter",
            SPRING + "web.servlet.View");

    /** @param application whether the class is the application's own */
    static Layer of(Class<?> type, boolean application) {
        if (application) {
            return WORK;
        }
        if (type.getName().startsWith(SPRING + "transaction.") || isAny(type, WRAPPERS)) {
            return WRAPPING;
        }
        return isAny(type, WORKERS) ? WORK : NEITHER;
    }

    private static boolean isAny(Class<?> type, Set<String> names) {
        return Hazards.supertypes(type).map(Class::getName).anyMatch(names::contains);
    }
}
