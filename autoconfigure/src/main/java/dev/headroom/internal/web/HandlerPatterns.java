package dev.headroom.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * The patterns of the application's handlers. The filter runs before Spring MVC has chosen a handler, so it matches
 * the same patterns itself, by their first segment and then in order of specificity.
 */
public final class HandlerPatterns {

    private static final String BEST_MATCH = "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";
    private static final String ANY = "*";
    private static final int MOST_LEARNED = 512;

    private final String servletPath;
    private final Map<String, List<Entry>> byFirstSegment = new ConcurrentHashMap<>();
    private final Set<String> learned = ConcurrentHashMap.newKeySet();

    /** @param servletPath the prefix of the dispatcher servlet, or empty */
    public HandlerPatterns(String servletPath) {
        this.servletPath = servletPath;
    }

    /** @param methods all, if empty */
    synchronized void add(Set<String> methods, String text) {
        PathPattern pattern;
        try {
            pattern = PathPatternParser.defaultInstance.parse(servletPath + (text.startsWith("/") ? "" : "/") + text);
        } catch (PatternParseException onlyValidForAntPathMatcher) {
            return;
        }
        String first = pattern.getPatternString().substring(1).split("/", 2)[0];
        String key = first.matches(".*[{*?].*") ? ANY : first;
        List<Entry> entries = new ArrayList<>(byFirstSegment.getOrDefault(key, List.of()));
        entries.add(new Entry(pattern, methods, new ConcurrentHashMap<>()));
        entries.sort(Comparator.comparing(Entry::pattern));
        byFirstSegment.put(key, List.copyOf(entries));
    }

    void learn(String method, HttpServletRequest request) {
        // The catch-all pattern of static resources is where a scanner's 404s end, and is no handler of its own.
        if (request.getAttribute(BEST_MATCH) instanceof String pattern
                && !pattern.equals("/**")
                && learned.size() < MOST_LEARNED
                && learned.add(method + pattern)) {
            add(Set.of(method), pattern);
        }
    }

    /** Returns the name of the route, or {@code null} if no handler is known. */
    @Nullable
    String find(String method, PathContainer path) {
        String first = path.elements().size() > 1 && path.elements().get(1) instanceof PathContainer.PathSegment segment
                ? segment.valueToMatch()
                : "";
        Entry best = find(first, method, path);
        Entry general = find(ANY, method, path);
        if (best == null || general != null && general.pattern.compareTo(best.pattern) < 0) {
            best = general;
        }
        return best == null ? null : best.name(method);
    }

    private @Nullable Entry find(String key, String method, PathContainer path) {
        for (Entry entry : byFirstSegment.getOrDefault(key, List.of())) {
            if ((entry.methods.isEmpty() || entry.methods.contains(method)) && entry.pattern.matches(path)) {
                return entry;
            }
        }
        return null;
    }

    private record Entry(PathPattern pattern, Set<String> methods, Map<String, String> names) {

        String name(String method) {
            String name = names.get(method);
            return name != null ? name : names.computeIfAbsent(method, key -> key + " " + pattern);
        }
    }
}
