package dev.headroom.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.server.PathContainer;
import org.springframework.util.ClassUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * The patterns of the application's handlers. The filter runs before a framework has chosen a handler, so it matches the
 * same patterns itself, by their first segment and then in order of specificity.
 */
public final class HandlerPatterns {

    private static final String ANY = "*";
    private static final int MOST_LEARNED = 512;

    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::pattern)
            .thenComparing(entry -> entry.handler.condition() == null)
            .thenComparing(entry -> entry.handler.methods().isEmpty())
            .thenComparing(entry -> entry.handler.declared().equals(Declaration.NONE));

    private final String mvcPath;
    private final Map<String, List<Entry>> byFirstSegment = new ConcurrentHashMap<>();
    private final Set<String> learned = ConcurrentHashMap.newKeySet();

    /** @param mvcPath the prefix of the dispatcher servlet, or empty */
    HandlerPatterns(String mvcPath) {
        this.mvcPath = mvcPath;
    }

    /** Lists those of Spring MVC and Jersey, and throws if one has a bad declaration. */
    public static HandlerPatterns of(ApplicationContext context, long heapMax) {
        ServletPaths paths = ServletPaths.of(context);
        HandlerPatterns patterns = new HandlerPatterns(paths.mvc());
        Declaration.Reader declarations = new Declaration.Reader(context.getEnvironment(), heapMax);
        Mvc.handlers(context, paths.mvc(), declarations).forEach(patterns::add);
        if (ClassUtils.isPresent(
                "org.glassfish.jersey.server.ResourceConfig", HandlerPatterns.class.getClassLoader())) {
            new Jersey(patterns, declarations).addAll(context, paths.jersey());
        }
        return patterns;
    }

    static String below(String prefix, String pattern) {
        return prefix + (pattern.startsWith("/") ? "" : "/") + pattern;
    }

    synchronized void add(Handler handler) {
        PathPattern pattern;
        try {
            pattern = PathPatternParser.defaultInstance.parse(handler.pattern());
        } catch (PatternParseException onlyValidForAnotherMatcher) {
            return;
        }
        String first = pattern.getPatternString().substring(1).split("/", 2)[0];
        String key = first.matches(".*[{*?].*") ? ANY : first;
        List<Entry> entries = new ArrayList<>(byFirstSegment.getOrDefault(key, List.of()));
        entries.add(new Entry(pattern, handler, new ConcurrentHashMap<>()));
        entries.sort(ORDER);
        byFirstSegment.put(key, List.copyOf(entries));
    }

    void learn(String method, HttpServletRequest request) {
        String pattern = Mvc.patternThatServed(request);
        if (pattern != null && learned.size() < MOST_LEARNED && learned.add(method + pattern)) {
            add(new Handler(Set.of(method), below(mvcPath, pattern)));
        }
    }

    /** Returns {@code null} if no handler is known. */
    @Nullable
    Entry find(String method, PathContainer path, HttpServletRequest request) {
        String first = path.elements().size() > 1 && path.elements().get(1) instanceof PathContainer.PathSegment segment
                ? segment.valueToMatch()
                : "";
        Entry best = find(first, method, path, request);
        Entry general = find(ANY, method, path, request);
        return best == null || general != null && general.pattern.compareTo(best.pattern) < 0 ? general : best;
    }

    private @Nullable Entry find(String key, String method, PathContainer path, HttpServletRequest request) {
        for (Entry entry : byFirstSegment.getOrDefault(key, List.of())) {
            if (entry.pattern.matches(path) && entry.handler.takes(method, request)) {
                return entry;
            }
        }
        return null;
    }

    record Entry(PathPattern pattern, Handler handler, Map<String, String> names) {

        /** Returns the name of its route. */
        String name(String method) {
            String name = names.get(method);
            Handler.Condition condition = handler.condition();
            return name != null
                    ? name
                    : names.computeIfAbsent(
                            method, key -> key + " " + pattern + (condition == null ? "" : " " + condition.text()));
        }
    }
}
