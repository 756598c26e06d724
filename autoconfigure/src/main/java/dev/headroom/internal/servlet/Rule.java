package dev.headroom.internal.servlet;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.settings.Amounts;
import dev.headroom.internal.settings.DeclaredCost;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.internal.settings.InvalidSettingException;
import dev.headroom.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * One checked entry of {@code headroom.routes}, or its like from the endpoint.
 *
 * @param cost in bytes, or {@link Route#LEARNED}
 */
public record Rule(String name, PathPattern pattern, Set<String> methods, Priority priority, long cost) {

    public static List<Rule> parse(List<HeadroomProperties.Rule> entries, long heapMax) {
        return IntStream.range(0, entries.size())
                .mapToObj(i -> parse("headroom.routes[" + i + "]", entries.get(i), heapMax))
                .toList();
    }

    private static Rule parse(String key, HeadroomProperties.Rule entry, long heapMax) {
        return of(
                pattern(key + ".path", entry.path()),
                methods(key + ".methods", entry.methods()),
                entry.priority(),
                cost(key + ".cost", Settings.given(entry.cost()), heapMax));
    }

    /** Checks the fields of the endpoint's write operation. */
    static Rule atRunTime(
            List<String> methods, String path, @Nullable String cost, @Nullable String priority, long heapMax) {
        return of(
                pattern("route", path),
                methods("The method in route", methods),
                priority == null ? Priority.NORMAL : priority(priority),
                cost("cost", cost, heapMax));
    }

    private static Rule of(PathPattern pattern, Set<String> methods, Priority priority, long cost) {
        String name = (methods.isEmpty() ? "*" : String.join(",", methods)) + " " + pattern;
        return new Rule(name, pattern, methods, priority, cost);
    }

    private static Set<String> methods(String key, List<String> texts) {
        Set<String> methods = new TreeSet<>();
        for (String text : texts) {
            String method = text.strip().toUpperCase(Locale.ROOT);
            if (!List.of(HttpMethod.values()).contains(HttpMethod.valueOf(method))) {
                throw new InvalidSettingException(
                        key,
                        text,
                        "is not an HTTP method",
                        "Write methods such as GET or POST, or leave them out for all.");
            }
            methods.add(method);
        }
        return methods;
    }

    private static long cost(String key, @Nullable String text, long heapMax) {
        return text == null
                ? Route.LEARNED
                : Amounts.parse(key, text, heapMax, "the heap").of(heapMax);
    }

    private static Priority priority(String text) {
        return Arrays.stream(Priority.values())
                .filter(priority -> priority.name().equalsIgnoreCase(text.strip()))
                .findAny()
                .orElseThrow(() -> new InvalidSettingException(
                        "priority", text, "is not a priority", "Write low, normal or critical."));
    }

    /** Parses a pattern that a user typed, with or without its first slash. */
    public static PathPattern pattern(String key, @Nullable String text) {
        String path = Settings.given(text);
        String allowed = "Write a path pattern such as /reports/** or /orders/{id}.";
        if (path == null) {
            throw new InvalidSettingException(key, text, "names no path", allowed);
        }
        try {
            return PathPatternParser.defaultInstance.parse(path.startsWith("/") ? path : "/" + path);
        } catch (PatternParseException ex) {
            throw new InvalidSettingException(key, text, "is not a path pattern (" + ex.getMessage() + ")", allowed);
        }
    }

    public DeclaredCost declaredCost() {
        return new DeclaredCost(name, cost, priority);
    }

    /** A handler of GET serves HEAD too, at the same cost. */
    boolean takes(String method) {
        return methods.isEmpty() || methods.contains(method) || method.equals("HEAD") && methods.contains("GET");
    }
}
