package dev.headroom.internal.servlet;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Tells the requests of one route apart by what may decide their cost and can be seen without parsing: the order of
 * magnitude of each number in the query, the size and encoding of the body, whether it revalidates a cached answer, and
 * behind a catch-all the path. The result is a hash, so nothing that a client sent is kept.
 */
final class Shapes {
    /** Plain bodies up to this size cost too little to tell apart. */
    private static final long SMALL_BODY = 16 * 1024;

    private static final int REVALIDATION = HttpServletResponse.SC_NOT_MODIFIED;

    private Shapes() {}

    /**
     * Returns the hash of the path in the high half and that of the rest in the low, or 0 for a plain request.
     *
     * @param catchAll whether the route's pattern leaves the path open
     */
    static long of(HttpServletRequest request, long bodyLength, boolean catchAll) {
        int hash = query(request.getQueryString());
        if (bodyLength != 0) {
            boolean compressed = request.getHeader(HttpHeaders.CONTENT_ENCODING) != null;
            long length = compressed || bodyLength < 0 ? bodyLength : bodyLength / SMALL_BODY;
            hash = length == 0 ? hash : mix(mix(hash, compressed ? 2 : 1), Long.numberOfLeadingZeros(length));
        }
        if (revalidates(request)) {
            hash = mix(hash, REVALIDATION);
        }
        return (catchAll ? (long) path(request.getRequestURI()) << Integer.SIZE : 0) | Integer.toUnsignedLong(hash);
    }

    /** Most such requests get an empty answer, which says nothing about the cost of a whole one. */
    private static boolean revalidates(HttpServletRequest request) {
        return request.getHeader(HttpHeaders.IF_NONE_MATCH) != null
                || request.getHeader(HttpHeaders.IF_MODIFIED_SINCE) != null;
    }

    /** A segment with a digit in it is taken for an id. */
    private static int path(String path) {
        int hash = 1;
        int segment = 0;
        boolean id = false;
        for (int i = 0; i <= path.length(); i++) {
            char c = i < path.length() ? path.charAt(i) : '/';
            if (c == '/') {
                hash = mix(hash, id ? 0 : segment);
                segment = 0;
                id = false;
            } else {
                segment = mix(segment, c);
                id |= isDigit(c);
            }
        }
        return hash;
    }

    /** Takes each parameter's name and, if its value is a number, how many digits that has. */
    private static int query(@Nullable String query) {
        int hash = 0;
        boolean inName = true;
        int digits = 0;
        for (int i = 0; query != null && i <= query.length(); i++) {
            char c = i < query.length() ? query.charAt(i) : '&';
            if (c == '&') {
                hash = mix(hash, digits);
                inName = true;
                digits = 0;
            } else if (inName) {
                hash = mix(hash, c);
                inName = c != '=';
            } else {
                digits = digits >= 0 && isDigit(c) ? digits + 1 : -1;
            }
        }
        return hash;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static int mix(int hash, int value) {
        return 31 * hash + value;
    }
}
