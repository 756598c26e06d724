package dev.headroom.internal.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

class PathIndexTest {

    /** Each # becomes a number, because the variables of a pattern must have different names. */
    private static final String[] PATTERN_SEGMENTS =
            ("a a a b b ab a.b a;x %61 a\\  {v#} {v#} * * ** {*v#} a* *.b ? a{v#} *{v#} *** {v#:[ab]+} {v#:.*}"
                            + " {v#:a\\/b} {v#:a?}{w#:b?}")
                    .split(" ");

    private static final String[] PATH_SEGMENTS =
            "a a a a a b b b ab a.b A . a..b a\\ * {v0}    %61 %2561 a%2Fb a%3Bx a;x=1 ;x é".split(" ");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void randomPatternsAndPathsGetTheAnswerOfSpringsMatcher(long seed) {
        Random random = new Random(seed);
        int matched = 0;
        for (int round = 0; round < 300; round++) {
            List<PathPattern> patterns = randomPatterns(random);
            List<PathPattern> sorted = patterns.stream().sorted().toList();
            PathIndex<PathPattern> asAdded = new PathIndex<>();
            PathIndex<PathPattern> bySpecificity = new PathIndex<>(Comparator.<PathPattern>naturalOrder());
            for (PathPattern pattern : patterns) {
                asAdded.add(pattern, pattern);
                bySpecificity.add(pattern, pattern);
            }
            for (int i = 0; i < 100; i++) {
                String path = randomPath(random);
                matched += compare(asAdded, patterns, path);
                compare(bySpecificity, sorted, path);
            }
        }
        assertThat(matched).isGreaterThan(10_000);
    }

    /** Takes one match after another, so that a catch-all cannot hide a wrong answer behind it. */
    private static int compare(PathIndex<PathPattern> index, List<PathPattern> ordered, String path) {
        PathContainer parsed = PathContainer.parsePath(path);
        List<PathPattern> expected = ordered.stream()
                .filter(pattern -> pattern.matches(parsed))
                .distinct()
                .toList();
        List<PathPattern> found = new ArrayList<>();
        Predicate<PathPattern> unseen = pattern -> !found.contains(pattern);
        PathPattern next = index.find(RequestPath.of(path), unseen);
        while (next != null) {
            found.add(next);
            next = index.find(RequestPath.of(path), unseen);
        }
        assertThat(found).as("the matches of %s", path).isEqualTo(expected);
        return found.size();
    }

    private static List<PathPattern> randomPatterns(Random random) {
        List<PathPattern> patterns = new ArrayList<>();
        while (patterns.size() < 30) {
            try {
                patterns.add(parse(join(random, PATTERN_SEGMENTS, 1 + random.nextInt(4))));
            } catch (PatternParseException misplacedCatchAll) {
                continue;
            }
        }
        return patterns;
    }

    private static String randomPath(Random random) {
        String start = random.nextInt(30) == 0 ? "a" : "";
        return start + join(random, PATH_SEGMENTS, random.nextInt(6));
    }

    private static String join(Random random, String[] segments, int count) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append('/').append(segments[random.nextInt(segments.length)].replace("#", Integer.toString(i)));
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "/api/r#/{id}, /api/r7/17, 1",
        "/api/r#/{id}, /api/%727/17;v=1, 1",
        "/api/r#/{id}, /api/none/17, 0",
        "/api/r#/{id}, /api//17, 0",
        "/api/r#/**, /api/r7/a/b, 1",
        "/api/{tenant}/r#, /api/acme/r7, 1",
        "/api/v{version:[0-9]+}/r#, /api/v2/r7, 1"
    })
    void twoThousandRoutesMakeNoMoreCandidatesThanTen(String template, String path, int candidates) {
        assertThat(examined(template, 10, path)).isEqualTo(candidates);
        assertThat(examined(template, 2_000, path)).isEqualTo(candidates);
    }

    /** The filter sees each candidate first, and refuses it so that the search goes on to the end. */
    private static int examined(String template, int routes, String path) {
        PathIndex<Integer> index = new PathIndex<>();
        for (int i = 0; i < routes; i++) {
            index.add(parse(template.replace("#", Integer.toString(i))), i);
        }
        List<Integer> seen = new ArrayList<>();
        index.find(RequestPath.of(path), value -> !seen.add(value));
        return seen.size();
    }

    @ParameterizedTest
    @CsvSource({
        "/, /, false",
        "/a/, /a/, false",
        "/a/{id}/*, /a/1/2, false",
        "/a/**, /a, false",
        "/a/{*rest}, /a/b/c.txt, false",
        "/a/{id:[0-9]+}, /a/1, true",
        "/a/*.txt, /a/b.txt, true",
        "/a/{id}, /a/%31, true"
    })
    void aPlainPatternAndAnOrdinaryPathAreMatchedWithoutSpring(String pattern, String text, boolean parsed) {
        PathIndex<String> index = new PathIndex<>();
        index.add(parse(pattern), pattern);
        RequestPath path = RequestPath.of(text);

        assertThat(index.find(path, any -> true)).isEqualTo(pattern);
        assertThat(path).extracting("parsed").matches(container -> (container != null) == parsed);
    }

    @Test
    void aPatternStaysVisibleWhileOthersAreAdded() {
        PathIndex<Integer> index = new PathIndex<>();
        index.add(parse("/api/r0/{id}"), 0);
        CompletableFuture<Void> adding = CompletableFuture.runAsync(() -> {
            for (int i = 1; i <= 2_000; i++) {
                index.add(parse("/api/r" + i + "/{id}"), i);
                index.add(parse("/api/r0/{id" + i % 10 + "}"), -i);
            }
        });
        do {
            assertThat(index.find(RequestPath.of("/api/r0/1"), any -> true)).isZero();
        } while (!adding.isDone());
        adding.join();

        assertThat(index.find(RequestPath.of("/api/r2000/1"), any -> true)).isEqualTo(2_000);
    }

    private static PathPattern parse(String pattern) {
        return PathPatternParser.defaultInstance.parse(pattern);
    }
}
