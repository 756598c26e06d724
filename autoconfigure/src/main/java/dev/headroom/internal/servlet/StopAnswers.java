package dev.headroom.internal.servlet;

import dev.headroom.Reason;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Answers a request that was stopped, in place of whatever the application had begun to. */
final class StopAnswers {

    /** Marks the answer, for a proxy or a client that treats a stop unlike a refusal. */
    static final String STOPPED = "Headroom-Stopped";

    /** Sent by a proxy that retries every 503. It gets a 507, which it turns back: see deploy/haproxy.cfg. */
    private static final String PROXY = "Headroom-Proxy-Retries";

    private static final Set<String> SAFE = Set.of("GET", "HEAD", "OPTIONS");
    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "OPTIONS", "PUT", "DELETE");

    private static final int UNAVAILABLE = HttpServletResponse.SC_SERVICE_UNAVAILABLE;
    private static final int TOO_LARGE = HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE;

    private final RefusalWriter tooLarge = PreparedRefusal.titled(
            UNAVAILABLE,
            "Too much at once",
            "This request needs more memory than the service has, so it was stopped. Please ask for less at a time.");

    private final RefusalWriter bodyTooLarge = PreparedRefusal.titled(
            TOO_LARGE,
            "Too much at once",
            "What was sent is too large for the service's memory, so it was stopped. Please send less at a time.");

    private final RefusalWriter unfinished = PreparedRefusal.titled(
            UNAVAILABLE,
            "Stopped",
            "The service ran short of memory and stopped this request before its end. Please check whether it took"
                    + " effect before you send it again.");

    private final Refusals refusals;

    StopAnswers(Refusals refusals) {
        this.refusals = refusals;
    }

    static boolean idempotent(HttpServletRequest request) {
        return IDEMPOTENT.contains(request.getMethod());
    }

    /** Resets the connection of a response that has begun, so that no client or proxy takes it for whole. */
    static void breakOff(HttpServletRequest request) {
        Connections.reset(request);
    }

    /**
     * @param wrote whether it has committed a transaction that may have written
     * @param body absent if the request has none
     * @throws IOException if the response had begun, on which a server breaks the connection
     */
    void answer(
            HttpServletRequest request,
            HttpServletResponse response,
            StopOrder order,
            boolean wrote,
            @Nullable CheckedRequest body)
            throws IOException {
        if (response.isCommitted()) {
            breakOff(request);
            throw new IOException("Headroom has stopped this request, and breaks off the response that had begun");
        }
        boolean async = request.isAsyncStarted();
        response.reset();
        response.setHeader(STOPPED, order.alone() ? "alone" : "crowd");
        // A request that was still reading its body is taken not to have acted on it.
        boolean repeatable = idempotent(request) || body != null && body.reading();
        if (order.lastResort() || order.alone() && wrote && !SAFE.contains(request.getMethod())) {
            plain(request, response, UNAVAILABLE, unfinished);
        } else if (order.alone()) {
            boolean byBody = body != null && body.explains(order.size());
            plain(request, response, byBody ? TOO_LARGE : UNAVAILABLE, byBody ? bodyTooLarge : tooLarge);
        } else if (repeatable) {
            refusals.refuse(request, response, status(request, refusals.status()), Reason.HEAP);
        } else {
            plain(request, response, UNAVAILABLE, unfinished);
        }
        if (async) {
            request.getAsyncContext().complete();
        }
    }

    private void plain(HttpServletRequest request, HttpServletResponse response, int status, RefusalWriter writer)
            throws IOException {
        refusals.answer(request, response, status(request, status), () -> writer.write(request, response, Reason.HEAP));
    }

    private static int status(HttpServletRequest request, int status) {
        return status == UNAVAILABLE && request.getHeader(PROXY) != null
                ? HttpStatus.INSUFFICIENT_STORAGE.value()
                : status;
    }
}
