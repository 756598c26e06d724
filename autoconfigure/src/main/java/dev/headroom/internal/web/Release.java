package dev.headroom.internal.web;

import dev.headroom.internal.admission.Ticket;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.TimeUnit;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Releases a ticket when its request ends, which for an async request is after the filter has returned. */
record Release(Ticket ticket, HttpServletResponse response) implements AsyncListener {

    static final String ATTRIBUTE = Release.class.getName();

    /**
     * Allocates nothing outside of its {@code try}, since the request may have ended in an OutOfMemoryError.
     *
     * @param returned whether the filter chain ended without an exception
     */
    static void whenDone(Ticket ticket, HttpServletRequest request, HttpServletResponse response, boolean returned) {
        boolean handedOver = false;
        try {
            if (request.isAsyncStarted()) {
                if (!returned) {
                    ticket.failed();
                }
                AsyncContext context = request.getAsyncContext();
                Release release = new Release(ticket, response);
                ticket.leaveThread(TimeUnit.MILLISECONDS.toNanos(context.getTimeout()), () -> atWork(request));
                request.setAttribute(ATTRIBUTE, release);
                context.addListener(release);
                handedOver = true;
                if (isEventStream(request, response)) {
                    ticket.detach();
                }
            } else if (returned && goesOn(response.getStatus())) {
                ticket.detach();
                handedOver = true;
            }
        } catch (IllegalStateException alreadyComplete) {
            ticket.failed();
        } finally {
            if (!handedOver) {
                end(ticket, response, returned);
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
        end(true);
    }

    void end(boolean returned) {
        end(ticket, response, returned);
    }

    private static void end(Ticket ticket, HttpServletResponse response, boolean returned) {
        try {
            if (!returned || response.getStatus() >= HttpServletResponse.SC_BAD_REQUEST) {
                ticket.failed();
            }
        } finally {
            ticket.close();
        }
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        ticket.failed();
    }

    @Override
    public void onError(AsyncEvent event) {
        ticket.failed();
    }

    /** A new round of async processing drops the listeners of the last. */
    @Override
    public void onStartAsync(AsyncEvent event) {
        event.getAsyncContext().addListener(this);
    }
}
