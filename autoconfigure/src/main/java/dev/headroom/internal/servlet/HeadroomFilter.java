package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.limiter.CurrentWork;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Work;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;

/** Asks the limiter once for each request, and releases what it reserved exactly once. */
public final class HeadroomFilter implements Filter {

    private final Limiter limiter;
    private final Checkpoints checkpoints;
    private final Supplier<Classifier> classifier;
    private final Refusals refusals;
    private final Origins origins;
    private final StopAnswers stops;

    /** @param classifier is first called on the first request, when the application's handlers are known */
    public HeadroomFilter(
            Limiter limiter,
            Checkpoints checkpoints,
            Supplier<Classifier> classifier,
            Refusals refusals,
            Origins origins) {
        this.limiter = limiter;
        this.checkpoints = checkpoints;
        this.classifier = SingletonSupplier.of(classifier)::obtain;
        this.refusals = refusals;
        this.origins = origins;
        this.stops = new StopAnswers(refusals);
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        Classifier.Match match = classifier.get().match(request);
        if (match == null) {
            chain.doFilter(request, response);
            return;
        }
        long bodyLength = bodyLength(request);
        long shape = Shapes.of(request, bodyLength, match.catchAll());
        Permit permit = limiter.acquire(new Work(
                Work.Kind.REQUEST, match.route(), shape, match.priority(), origins.of(request), Work.NOT_AWAITED));
        if (!permit.granted()) {
            origins.answered(permit);
            refusals.refuse(request, response, refusals.status(), permit.reason());
            return;
        }
        serve(permit, bodyLength, request, response, chain);
        if (!match.known()) {
            classifier.get().learn(request);
        }
    }

    /** The verdict is read from the run, since the application may catch, wrap or replace the error that stops it. */
    private void serve(
            Permit permit, long bodyLength, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Exchange exchange = null;
        Permit outer = null;
        Run run = null;
        boolean returned = false;
        boolean handedOver = false;
        try {
            exchange = new Exchange(permit, request, response, stops);
            outer = CurrentWork.swap(permit);
            run = permit.enter(checkpoints, exchange);
            if (run == null) {
                chain.doFilter(request, response);
            } else {
                chain.doFilter(bodyLength == 0 ? request : exchange.checked(run), new MutedResponse(response, run));
            }
            returned = true;
        } catch (IOException | ServletException | RuntimeException | Error ex) {
            if (!permit.stopped()) {
                throw ex;
            }
        } finally {
            try {
                if (run != null) {
                    run.leave();
                }
                CurrentWork.swap(outer);
                handedOver = exchange != null && exchange.handOver(returned);
            } finally {
                if (!handedOver) {
                    permit.close();
                }
            }
        }
        if (exchange != null && !handedOver) {
            exchange.answerIfStopped();
        }
    }

    /** Returns the length of the body, or -1 for a body of unknown length. */
    static long bodyLength(HttpServletRequest request) {
        long length = request.getContentLengthLong();
        if (length >= 0) {
            return length;
        }
        // HTTP/2 announces a body by neither header.
        return request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null || request.getContentType() != null ? -1 : 0;
    }
}
