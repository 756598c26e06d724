package dev.headroom.servlet;

import dev.headroom.Priority;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Gives a request its priority. It is called for each request that is not exempt, before Spring Security, so it must be
 * quick, must not read the body or form parameters, and should not trust what a client can set.
 */
@FunctionalInterface
public interface PriorityResolver {

    /** Returns the priority, or {@code null} for the one in {@code headroom.routes}, which defaults to normal. */
    @Nullable
    Priority resolve(HttpServletRequest request);
}
