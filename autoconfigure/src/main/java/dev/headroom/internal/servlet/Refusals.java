package dev.headroom.internal.servlet;

import dev.headroom.Reason;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.http.HttpHeaders;

/** Answers a refused request. It never uses {@code sendError}, whose dispatch would run the application after all. */
public final class Refusals {

    private final int status;
    private final long retryAfter;
    private final RefusalWriter writer;
    private final Cors cors;
    private final Drain drain = new Drain();

    public Refusals(int status, Duration retryAfter, RefusalWriter writer, Cors cors) {
        this.status = status;
        this.retryAfter = Math.max(1, retryAfter.plusMillis(999).toSeconds());
        this.writer = writer;
        this.cors = cors;
    }

    int status() {
        return status;
    }

    void refuse(HttpServletRequest request, HttpServletResponse response, int code, Reason reason) throws IOException {
        // The jitter keeps refused clients from all coming back in the same second.
        long seconds = retryAfter + ThreadLocalRandom.current().nextLong((retryAfter + 1) / 2 + 1);
        response.setHeader(HttpHeaders.RETRY_AFTER, Long.toString(seconds));
        answer(request, response, code, () -> writer.write(request, response, reason));
    }

    void answer(HttpServletRequest request, HttpServletResponse response, int code, Drain.Answer body)
            throws IOException {
        response.setStatus(code);
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        cors.apply(request, response);
        drain.thenAnswer(request, response.containsHeader(StopAnswers.STOPPED), body);
    }
}
