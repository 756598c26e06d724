package dev.headroom.servlet;

import dev.headroom.Reason;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Writes the answer to a refused request. The status, {@code Retry-After}, {@code Cache-Control} and CORS headers are
 * already set and may be changed. Memory is short when it is called, so it should write something prepared.
 */
@FunctionalInterface
public interface RefusalWriter {

    /** Writes the content type and the body. It must not read the request's body. */
    void write(HttpServletRequest request, HttpServletResponse response, Reason reason) throws IOException;
}
