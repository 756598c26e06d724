package dev.headroom.internal.servlet;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;

/** The path of one request, split into segments. Spring parses an ordinary path only if a pattern needs its matcher. */
final class RequestPath {

    private final String text;
    private final String[] segments;
    private final boolean ordinary;
    private @Nullable PathContainer parsed;

    private RequestPath(String text, String[] segments, @Nullable PathContainer parsed) {
        this.text = text;
        this.segments = segments;
        this.ordinary = parsed == null;
        this.parsed = parsed;
    }

    /**
     * Returns {@code null} for a path that is malformed or has dot segments. The server and the application may disagree
     * on where such a path leads, so it gets neither exemption nor priority.
     */
    static @Nullable RequestPath of(String text) {
        if (!text.startsWith("/")) {
            return parse(text);
        }
        int count = 1;
        char previous = '/';
        for (int i = 1; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean doubled = c == previous && (c == '/' || c == '.');
            if (doubled || c == '%' || c == ';') {
                return parse(text);
            }
            if (c == '/') {
                count++;
            }
            previous = c;
        }
        return new RequestPath(text, split(text, count), null);
    }

    private static String[] split(String text, int count) {
        String[] segments = new String[count];
        int start = 1;
        for (int i = 0; i < count - 1; i++) {
            int end = text.indexOf('/', start);
            segments[i] = text.substring(start, end);
            start = end + 1;
        }
        segments[count - 1] = text.substring(start);
        return segments;
    }

    private static @Nullable RequestPath parse(String text) {
        PathContainer parsed;
        try {
            parsed = PathContainer.parsePath(text);
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            return null;
        }
        List<String> segments = new ArrayList<>();
        for (PathContainer.Element element : parsed.elements()) {
            if (!(element instanceof PathContainer.PathSegment segment)) {
                segments.add("");
            } else if (isDots(segment.valueToMatch())) {
                return null;
            } else if (!segments.isEmpty()) {
                segments.set(segments.size() - 1, segment.valueToMatch());
            }
        }
        return new RequestPath(text, segments.toArray(new String[0]), parsed);
    }

    private static boolean isDots(String segment) {
        return segment.equals("..") || segment.contains("../") || segment.contains("..\\") || segment.endsWith("/..");
    }

    /** Whether the path starts with a slash and has no escape, matrix parameter, doubled slash or doubled dot. */
    boolean ordinary() {
        return ordinary;
    }

    /** Returns the number of segments. Each slash starts one, which may be empty. */
    int size() {
        return segments.length;
    }

    /** Returns a segment, decoded and without its matrix parameters. */
    String segment(int index) {
        return segments[index];
    }

    /** Asks Spring's matcher. */
    boolean matches(PathPattern pattern) {
        if (parsed == null) {
            parsed = PathContainer.parsePath(text);
        }
        return pattern.matches(parsed);
    }
}
