package dev.headroom.internal.servlet;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Releases an async request when its last dispatch returns. Jetty does not always call {@code onComplete} after a client
 * has hung up. It judges nothing.
 */
public final class AsyncReleaseFilter implements Filter {

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {

        try {
            chain.doFilter(request, response);

        } finally {
            if (request.getAttribute(Release.ATTRIBUTE) instanceof Release release && !request.isAsyncStarted()) {
                release.permit().close();
            }
        }
    }
}
