package dev.headroom.internal.servlet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Finds the first value, in a given order, whose pattern matches a path. Readers take no lock, even while a value is
 * added.
 *
 * <p>This is a trie of segments. A node has a child for each literal segment and one child for all other segments, so a
 * search reaches only the patterns whose literal segments agree with the path. For an ordinary path, reaching a plain
 * pattern proves the match. A plain pattern has only literals, <code>{name}</code>, {@code *} and a trailing {@code **}
 * or <code>{*name}</code>. In all other cases Spring's matcher decides. Patterns that differ only within segments that
 * are not literal share a node, and are tried in turn.
 */
final class PathIndex<T> {

    private static final Pattern LITERAL = Pattern.compile("[^{*?]*");
    private static final Pattern ONE_SEGMENT = Pattern.compile("\\*|\\{[^:{}*]+}");
    private static final Pattern MANY_SEGMENTS = Pattern.compile("\\*\\*|\\{\\*[^{}]+}");

    private final Node<T> root = new Node<>();
    private final Comparator<Candidate<T>> order;
    private int added;

    /** Orders the values as they are added. */
    PathIndex() {
        this.order = Comparator.comparingInt(Candidate::sequence);
    }

    /** Orders the values by a comparator, and equal ones as they are added. */
    PathIndex(Comparator<T> order) {
        this.order =
                Comparator.<Candidate<T>, T>comparing(Candidate::value, order).thenComparingInt(Candidate::sequence);
    }

    /** @param pattern starts with a slash and comes from Spring's default parser, which is case-sensitive */
    synchronized void add(PathPattern pattern, T value) {
        String[] segments = pattern.getPatternString().substring(1).split("/", -1);
        Node<T> node = root;
        boolean plain = true;
        for (int i = 0; i < segments.length; i++) {
            String segment = segments[i];
            boolean many = MANY_SEGMENTS.matcher(segment).matches();
            // A backslash may escape a slash in a regular expression, so the later segments cannot be trusted.
            if (many || segment.endsWith("\\")) {
                boolean trailing = many && i == segments.length - 1;
                node.open = with(node.open, new Candidate<>(pattern, value, plain && trailing, added++));
                return;
            }
            if (isLiteral(segment)) {
                node = node.literals.computeIfAbsent(segment, key -> new Node<>());
            } else {
                plain &= ONE_SEGMENT.matcher(segment).matches();
                node = node.wildcardOrNew();
            }
        }
        node.ending = with(node.ending, new Candidate<>(pattern, value, plain, added++));
    }

    static boolean isLiteral(String segment) {
        return LITERAL.matcher(segment).matches();
    }

    private List<Candidate<T>> with(List<Candidate<T>> candidates, Candidate<T> candidate) {
        List<Candidate<T>> copy = new ArrayList<>(candidates);
        copy.add(candidate);
        copy.sort(order);
        return List.copyOf(copy);
    }

    /** @param filter is asked before Spring's matcher, so it may see a value whose pattern does not match */
    @Nullable
    T find(RequestPath path, Predicate<T> filter) {
        Candidate<T> best = search(root, path, 0, path.ordinary(), filter, null);
        return best == null ? null : best.value;
    }

    /** @param proven whether the way to this node proves that a plain pattern matches so far */
    private @Nullable Candidate<T> search(
            Node<T> node,
            RequestPath path,
            int depth,
            boolean proven,
            Predicate<T> filter,
            @Nullable Candidate<T> best) {
        if (depth == path.size()) {
            best = first(node.ending, path, proven, filter, best);
            return first(node.open, path, proven, filter, best);
        }
        String segment = path.segment(depth);
        Node<T> literal = node.literals.isEmpty() ? null : node.literals.get(segment);
        if (literal != null) {
            best = search(literal, path, depth + 1, proven, filter, best);
        }
        Node<T> wildcard = node.wildcard;
        if (wildcard != null) {
            // Only some wildcards match an empty segment, so Spring's matcher decides there.
            best = search(wildcard, path, depth + 1, proven && !segment.isEmpty(), filter, best);
            // Spring lets a regular expression that matches the empty string consume the second of two slashes.
            if (segment.isEmpty() && depth + 2 <= path.size()) {
                best = search(wildcard, path, depth + 2, false, filter, best);
            }
        }
        return first(node.open, path, proven, filter, best);
    }

    /** Returns the first of the candidates that matches and comes before the best so far, or else that best. */
    private @Nullable Candidate<T> first(
            List<Candidate<T>> candidates,
            RequestPath path,
            boolean proven,
            Predicate<T> filter,
            @Nullable Candidate<T> best) {
        for (int i = 0; i < candidates.size(); i++) {
            Candidate<T> candidate = candidates.get(i);
            if (best != null && order.compare(best, candidate) <= 0) {
                return best;
            }
            if (filter.test(candidate.value) && (proven && candidate.plain || path.matches(candidate.pattern))) {
                return candidate;
            }
        }
        return best;
    }

    private record Candidate<T>(PathPattern pattern, T value, boolean plain, int sequence) {}

    private static final class Node<T> {
        final Map<String, Node<T>> literals = new ConcurrentHashMap<>();
        volatile @Nullable Node<T> wildcard;

        /** These patterns end at this node. */
        volatile List<Candidate<T>> ending = List.of();

        /** These patterns may match any number of further segments. */
        volatile List<Candidate<T>> open = List.of();

        Node<T> wildcardOrNew() {
            if (wildcard == null) {
                wildcard = new Node<>();
            }
            return wildcard;
        }
    }
}
