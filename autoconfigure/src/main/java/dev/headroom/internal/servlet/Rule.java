package dev.headroom.internal.servlet;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.settings.Amounts;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.internal.settings.InvalidSettingException;
import dev.headroom.internal.settings.Settings;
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
 * One checked entry of {@code headroom.routes}.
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
        PathPattern pattern = pattern(key + ".path", entry.path());
        Set<String> methods = new TreeSet<>();
        for (String text : entry.methods()) {
            String method = text.strip().toUpperCase(Locale.ROOT);
            if (!List.of(HttpMethod.values()).contains(HttpMethod.valueOf(method))) {
                throw new InvalidSettingException(
                        key + ".methods",
                        text,
                        "is not an HTTP method",
                        "Write methods such as GET or POST, or leave the key out for all.");
            }
            methods.add(method);
        }
        String cost = Settings.given(entry.cost());
        return new Rule(
                (methods.isEmpty() ? "*" : String.join(",", methods)) + " " + pattern,
                pattern,
                methods,
                entry.priority(),
                cost == null
                        ? Route.LEARNED
                        : Amounts.parse(key + ".cost", cost, heapMax, "the heap")
                                .of(heapMax));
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

    /** A handler of GET serves HEAD too, at the same cost. */
    boolean takes(String method) {
        return methods.isEmpty() || methods.contains(method) || method.equals("HEAD") && methods.contains("GET");
    }
}
