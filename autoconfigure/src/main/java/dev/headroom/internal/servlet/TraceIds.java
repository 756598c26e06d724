package dev.headroom.internal.servlet;

import jakarta.servlet.http.HttpServletRequest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.util.ClassUtils;

/** Finds a request's trace id without depending on a tracer. */
final class TraceIds {

    private static final boolean HAS_MDC = ClassUtils.isPresent("org.slf4j.MDC", TraceIds.class.getClassLoader());

    private static final Pattern LOGGED_ID = Pattern.compile("[\\w-]{1,64}");

    /** The header of W3C Trace Context. An id of zeros is invalid, and versions after 00 may add fields. */
    private static final Pattern TRACEPARENT = Pattern.compile(
            "(?!ff)(?!00.{54})[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}(-.*)?");

    private TraceIds() {}

    /** Returns the id, or nothing. It must be called on the request's thread. */
    static String of(HttpServletRequest request) {
        String logged = HAS_MDC ? Logged.id() : null;
        if (logged != null && LOGGED_ID.matcher(logged).matches()) {
            return logged;
        }
        String header = request.getHeader("traceparent");
        if (header == null) {
            return "";
        }
        Matcher matcher = TRACEPARENT.matcher(header);
        return matcher.matches() ? matcher.group(1) : "";
    }

    /** Loaded only with SLF4J. */
    private static final class Logged {

        /** The first key is Micrometer Tracing's, and the second that of OpenTelemetry's agent. */
        static @Nullable String id() {
            String id = MDC.get("traceId");
            return id != null ? id : MDC.get("trace_id");
        }
    }
}
