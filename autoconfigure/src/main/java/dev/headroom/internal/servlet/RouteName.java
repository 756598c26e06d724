package dev.headroom.internal.servlet;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;

/**
 * The parts of a route as the endpoint shows it, such as {@code GET /orders} or {@code GET,POST /orders}.
 *
 * @param methods all, if empty
 */
record RouteName(List<String> methods, String path) {

    private static final Pattern NAME = Pattern.compile("(?:\\*\\s+|([A-Za-z,]+)\\s+)?(/\\S{0,1000})");

    /** Returns null for any other text, such as the name of a job, or of a handler with conditions. */
    static @Nullable RouteName parse(String text) {
        Matcher matcher = NAME.matcher(text.strip());
        if (!matcher.matches()) {
            return null;
        }
        String methods = matcher.group(1);
        return new RouteName(methods == null ? List.of() : List.of(methods.split(",", -1)), matcher.group(2));
    }

    /** Whether a pattern is this one, or matches it as if it were a path. */
    boolean isWithin(PathPattern pattern) {
        try {
            return pattern.getPatternString().equals(path) || pattern.matches(PathContainer.parsePath(path));
        } catch (IllegalArgumentException notAValidPath) {
            return false;
        }
    }
}
