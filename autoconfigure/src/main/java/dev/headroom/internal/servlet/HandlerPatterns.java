package dev.headroom.internal.servlet;

import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.settings.Declaration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * The patterns of the application's handlers. The filter runs before a framework has chosen a handler, so it matches the
 * same patterns itself, in order of specificity.
 */
public final class HandlerPatterns {

    private static final int MOST_LEARNED = 512;

    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::pattern)
            .thenComparing(Entry::startsWithWildcard)
            .thenComparing(entry -> entry.handler.condition() == null)
            .thenComparing(entry -> entry.handler.methods().isEmpty())
            .thenComparing(entry -> entry.handler.declared().equals(Declaration.NONE));

    private final String mvcPath;
    private final PathIndex<Entry> index = new PathIndex<>(ORDER);
    private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
    private final Set<String> learned = ConcurrentHashMap.newKeySet();

    /** @param mvcPath the prefix of the dispatcher servlet, or empty */
    HandlerPatterns(String mvcPath) {
        this.mvcPath = mvcPath;
    }

    /** Lists those of Spring MVC and Jersey, and throws if one has a bad declaration. */
    public static HandlerPatterns of(ApplicationContext context, Declaration.Reader declarations) {
        ServletPaths paths = ServletPaths.of(context);
        HandlerPatterns patterns = new HandlerPatterns(paths.mvc());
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

    void add(Handler handler) {
        PathPattern pattern;
        try {
            pattern = PathPatternParser.defaultInstance.parse(handler.pattern());
        } catch (PatternParseException onlyValidForAnotherMatcher) {
            return;
        }
        Entry entry = Entry.of(pattern, handler);
        entries.add(entry);
        index.add(pattern, entry);
    }

    List<Entry> serving(String method) {
        return entries.stream()
                .filter(entry -> entry.handler.methods().isEmpty()
                        || entry.handler.methods().contains(method))
                .toList();
    }

    void learn(String method, HttpServletRequest request) {
        String pattern = Mvc.patternThatServed(request);
        if (pattern != null && learned.size() < MOST_LEARNED && learned.add(method + pattern)) {
            add(new Handler(Set.of(method), below(mvcPath, pattern)));
        }
    }

    /** Returns {@code null} if no handler is known. */
    @Nullable
    Entry find(String method, RequestPath path, HttpServletRequest request) {
        return index.find(path, entry -> entry.handler.takes(method, request));
    }

    /**
     * @param startsWithWildcard breaks a tie between patterns that Spring finds equally specific
     * @param matches have the cost that the handler declares
     * @param matchesUnderRule have a learned cost, because a rule without a cost overrides the handler's declaration
     */
    record Entry(
            PathPattern pattern,
            boolean startsWithWildcard,
            Handler handler,
            MatchCache matches,
            MatchCache matchesUnderRule) {

        static Entry of(PathPattern pattern, Handler handler) {
            Handler.Condition condition = handler.condition();
            String suffix = " " + pattern + (condition == null ? "" : " " + condition.text());
            String first = pattern.getPatternString().substring(1).split("/", 2)[0];
            return new Entry(
                    pattern,
                    !PathIndex.isLiteral(first),
                    handler,
                    new MatchCache(method -> method + suffix, handler.declared().cost()),
                    new MatchCache(method -> method + suffix, Route.LEARNED));
        }
    }
}
