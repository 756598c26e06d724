package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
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
    private final StopAnswers stops;

    /** @param classifier is first called on the first request, when the application's handlers are known */
    public HeadroomFilter(
            Limiter limiter, Checkpoints checkpoints, Supplier<Classifier> classifier, Refusals refusals) {
        this.limiter = limiter;
        this.checkpoints = checkpoints;
        this.classifier = SingletonSupplier.of(classifier)::obtain;
        this.refusals = refusals;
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
        Permit permit = limiter.acquire(
                new Work(match.route(), Shapes.of(request, bodyLength, match.catchAll()), match.priority()));
        if (!permit.granted()) {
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
        Run run = null;
        CheckedRequest body = null;
        boolean returned = false;
        try {
            run = checkpoints.enter(new Running(request));
            permit.attach(run);
            body = run == null || bodyLength == 0 ? null : new CheckedRequest(request, run);
            chain.doFilter(body == null ? request : body, run == null ? response : new MutedResponse(response, run));
            returned = true;
        } catch (IOException | ServletException | RuntimeException | Error ex) {
            if (run == null || !run.stopped()) {
                throw ex;
            }
        } finally {
            if (run != null) {
                run.leave();
            }
            if (run != null && run.stopped()) {

                permit.close();
            } else {
                Release.whenDone(permit, request, response, returned);
            }
        }
        StopOrder order = run == null ? null : run.stoppedBy();
        if (run != null && order != null) {
            Route route = permit.shape().route();
            route.countStop();
            checkpoints.stops().add(route.name(), order, run.frame(), true);
            stops.answer(request, response, order, run.wrote(), body);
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

    private record Running(HttpServletRequest request) implements Run.Request {
        @Override
        public boolean handedOff() {
            return request.isAsyncStarted();
        }

        @Override
        public boolean idempotent() {
            return StopAnswers.idempotent(request);
        }
    }
}
