package dev.headroom.internal.servlet;

import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.limiter.Permit;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** An admitted request, followed to its end, which for an async request is after the filter has returned. */
final class Exchange implements Run.Request, AsyncListener {

    static final String ATTRIBUTE = Exchange.class.getName();

    private final Permit permit;
    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final StopAnswers stops;

    /** Read at once, because a task may ask after the server has recycled the request. */
    private final boolean idempotent;

    private @Nullable CheckedRequest body;
    private volatile boolean finished;

    Exchange(Permit permit, HttpServletRequest request, HttpServletResponse response, StopAnswers stops) {
        this.permit = permit;
        this.request = request;
        this.response = response;
        this.stops = stops;
        this.idempotent = StopAnswers.idempotent(request);
    }

    Permit permit() {
        return permit;
    }

    /** Returns the request with checkpoints in its body. */
    HttpServletRequest checked(Run run) {
        body = new CheckedRequest(request, run);
        return body;
    }

    /**
     * Returns whether the work goes on after the filter. If so, the permit will be closed from elsewhere.
     *
     * @param returned whether the filter chain ended without an exception
     */
    boolean handOver(boolean returned) {
        if (request.isAsyncStarted()) {
            // A task that was stopped has a dispatch to come, which answers.
            return (!permit.stopped() || permit.handedOverTask()) && followAsync();
        }
        if (returned && !permit.stopped() && goesOnUnseen()) {
            permit.detach();
            return true;
        }
        return false;
    }

    private boolean followAsync() {
        try {
            AsyncContext context = request.getAsyncContext();
            permit.leaveThread(TimeUnit.MILLISECONDS.toNanos(context.getTimeout()), this::atWork);
            request.setAttribute(ATTRIBUTE, this);
            context.addListener(this);
        } catch (IllegalStateException alreadyComplete) {
            return false;
        }
        if (isEventStream()) {
            permit.detach();
        }
        return true;
    }

    private boolean atWork() {
        try {
            return request.isAsyncStarted();
        } catch (RuntimeException recycledJustNow) {
            return false;
        }
    }

    /** A socket gets its buffers after the upgrade. Work that was accepted is on some thread, unless Headroom has its task. */
    private boolean goesOnUnseen() {
        int status = response.getStatus();
        if (status == HttpServletResponse.SC_ACCEPTED) {
            return !permit.handedOverTask();
        }
        return status == HttpServletResponse.SC_SWITCHING_PROTOCOLS;
    }

    /** A stream may stay open for hours, so it is followed only while it grows. What it keeps then counts as resting. */
    private boolean isEventStream() {
        String type = response.getContentType();
        // Spring sets the type with the first event, which may be long in coming.
        return type != null
                ? type.startsWith(MediaType.TEXT_EVENT_STREAM_VALUE)
                : MediaType.TEXT_EVENT_STREAM_VALUE.equals(request.getHeader(HttpHeaders.ACCEPT));
    }

    /** Replaces the application's answer if the request was stopped. Call it once the application has given its last. */
    void answerIfStopped() throws IOException {
        finished = true;
        Run run = permit.run();
        StopOrder order = run == null ? null : run.stoppedBy();
        if (run != null && order != null) {
            stops.answer(request, response, order, run.wrote(), body);
        }
    }

    @Override
    public boolean handedOff() {
        return request.isAsyncStarted();
    }

    @Override
    public boolean idempotent() {
        return idempotent;
    }

    /** Code that completes a stopped request without a dispatch would otherwise leave its client an empty 200. */
    @Override
    public void onComplete(AsyncEvent event) {
        try {
            if (!finished && permit.stopped()) {
                StopAnswers.breakOff(request);
            }
        } finally {
            permit.close();
        }
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    /** A new round of async processing drops the listeners of the last. */
    @Override
    public void onStartAsync(AsyncEvent event) {
        event.getAsyncContext().addListener(this);
    }
}
