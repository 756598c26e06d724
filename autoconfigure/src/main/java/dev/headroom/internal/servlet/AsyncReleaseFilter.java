package dev.headroom.internal.servlet;

import dev.headroom.internal.limiter.JoinedTask;
import dev.headroom.internal.limiter.Permit;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Runs an async dispatch as a part of its request, and releases the request when its last dispatch returns. Jetty does not
 * always call {@code onComplete} after a client has hung up. It judges nothing.
 */
public final class AsyncReleaseFilter implements Filter {

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {

        if (!(request.getAttribute(Exchange.ATTRIBUTE) instanceof Exchange exchange)) {
            chain.doFilter(request, response);
            return;
        }
        Permit permit = exchange.permit();
        JoinedTask dispatch = permit.stopped() ? null : JoinedTask.join(permit);
        try (dispatch) {
            chain.doFilter(request, response);
        } catch (IOException | ServletException | RuntimeException | Error ex) {
            if (!permit.stopped()) {
                throw ex;
            }
        } finally {
            if (!request.isAsyncStarted()) {
                permit.close();
            }
        }
        if (!request.isAsyncStarted()) {
            exchange.answerIfStopped();
        }
    }
}
