package dev.headroom.internal.servlet;

import dev.headroom.internal.settings.Declaration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A handler of the application's.
 *
 * @param methods all, if empty
 * @param pattern from below the context path
 * @param condition tells it from others of the same pattern, where that matters
 */
record Handler(
        Set<String> methods,
        String pattern,
        Declaration declared,
        @Nullable Condition condition) {

    Handler(Set<String> methods, String pattern) {
        this(methods, pattern, Declaration.NONE, null);
    }

    boolean takes(String method, HttpServletRequest request) {
        return (methods.isEmpty() || methods.contains(method)) && (condition == null || condition.test.test(request));
    }

    /** @param text ends the name of the route */
    record Condition(String text, Predicate<HttpServletRequest> test) {}
}
