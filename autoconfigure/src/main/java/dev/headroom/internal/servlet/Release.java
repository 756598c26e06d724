package dev.headroom.internal.servlet;

import dev.headroom.internal.limiter.Permit;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.TimeUnit;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Releases a permit when its request ends, which for an async request is after the filter has returned. */
record Release(Permit permit) implements AsyncListener {

    static final String ATTRIBUTE = Release.class.getName();

    /**
     * Allocates nothing outside of its {@code try}, since the request may have ended in an OutOfMemoryError.
     *
     * @param returned whether the filter chain ended without an exception
     */
    static void whenDone(Permit permit, HttpServletRequest request, HttpServletResponse response, boolean returned) {
        boolean handedOver = false;
        try {
            if (request.isAsyncStarted()) {

                AsyncContext context = request.getAsyncContext();
                Release release = new Release(permit);
                permit.leaveThread(TimeUnit.MILLISECONDS.toNanos(context.getTimeout()), () -> atWork(request));
                request.setAttribute(ATTRIBUTE, release);
                context.addListener(release);
                handedOver = true;
                if (isEventStream(request, response)) {
                    permit.detach();
                }
            } else if (returned && goesOn(response.getStatus())) {
                permit.detach();
                handedOver = true;
            }
        } catch (IllegalStateException alreadyComplete) {
            // The request has ended meanwhile, so the permit is closed here.
        } finally {
            if (!handedOver) {
                permit.close();
            }
        }
    }

    private static boolean atWork(HttpServletRequest request) {
        try {
            return request.isAsyncStarted();
        } catch (RuntimeException recycledJustNow) {
            return false;
        }
    }

    /** A socket gets its buffers after the upgrade, and a job that was accepted has yet to run. */
    private static boolean goesOn(int status) {
        return status == HttpServletResponse.SC_SWITCHING_PROTOCOLS || status == HttpServletResponse.SC_ACCEPTED;
    }

    /** A stream may stay open for hours, so it is followed only while it grows. What it keeps then counts as resting. */
    private static boolean isEventStream(HttpServletRequest request, HttpServletResponse response) {
        String type = response.getContentType();
        // Spring sets the type with the first event, which may be long in coming.
        return type != null
                ? type.startsWith(MediaType.TEXT_EVENT_STREAM_VALUE)
                : MediaType.TEXT_EVENT_STREAM_VALUE.equals(request.getHeader(HttpHeaders.ACCEPT));
    }

    @Override
    public void onComplete(AsyncEvent event) {
        permit.close();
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
