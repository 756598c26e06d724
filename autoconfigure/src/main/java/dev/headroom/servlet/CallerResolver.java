package dev.headroom.servlet;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Tells callers apart, so that one of them cannot take a costly route from the others. It runs before Spring Security,
 * so it must be quick, must not read the body or form parameters, and should not trust what a client can vary freely. It
 * is not called for every request, and one that throws is logged once and treated as if it had returned {@code null}.
 */
@FunctionalInterface
public interface CallerResolver {

    /**
     * Returns a text that is the same for all requests of one caller, such as a tenant's id, or {@code null} to leave it
     * to {@code headroom.caller.header} and then the remote address. Reports show only a short hash of the text.
     */
    @Nullable
    String resolve(HttpServletRequest request);
}
