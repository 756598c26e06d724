package dev.headroom.internal.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Discards the body of a refused upload before the answer is written. Many clients read nothing until they have sent it
 * all, and would see a reset connection in place of the refusal. The order matters: Tomcat closes the request once the
 * response is complete. It takes no thread while it waits, and is bounded in bytes, time and number.
 */
final class Drain {

    private static final long MOST_BYTES = 64L << 20;
    private static final long MOST_MILLIS = 10_000;
    private static final int MOST_AT_ONCE = 128;

    /** A body up to this size has arrived with the headers, and the server discards it. */
    private static final long SMALL = 4096;

    /** Shared, since what is read into it is never looked at. */
    private final byte[] sink = new byte[16 * 1024];

    private final Semaphore places = new Semaphore(MOST_AT_ONCE);

    /**
     * Writes the answer, now or when the body is gone.
     *
     * @param opened whether the application may have opened the body
     */
    void thenAnswer(HttpServletRequest request, boolean opened, Answer answer) throws IOException {
        long length = HeadroomFilter.bodyLength(request);
        boolean worthIt = length < 0 || length > SMALL && length <= MOST_BYTES;
        if (worthIt && (opened || !awaitsLeave(request)) && request.isAsyncSupported() && !request.isAsyncStarted()) {
            ServletInputStream body = stream(request);
            if (body != null && !body.isFinished() && places.tryAcquire()) {
                new Discard(request, body, answer).start();
                return;
            }
        }
        answer.write();
    }

    /** Whether the client sends its body only once that is opened. Tomcat gives leave before any filter runs. */
    private static boolean awaitsLeave(HttpServletRequest request) {
        return "100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))
                && !request.getServletContext().getServerInfo().contains("Tomcat");
    }

    private static @Nullable ServletInputStream stream(HttpServletRequest request) throws IOException {
        try {
            return request.getInputStream();
        } catch (IllegalStateException stoppedRequestTookTheReader) {
            return null;
        }
    }

    interface Answer {
        void write() throws IOException;
    }

    private final class Discard implements ReadListener, AsyncListener {

        private final HttpServletRequest request;
        private final ServletInputStream body;
        private final Answer answer;
        private final AtomicBoolean ended = new AtomicBoolean();
        private final long start = System.nanoTime();
        private long bytes;

        Discard(HttpServletRequest request, ServletInputStream body, Answer answer) {
            this.request = request;
            this.body = body;
            this.answer = answer;
        }

        void start() throws IOException {
            try {
                AsyncContext context = request.startAsync();
                context.setTimeout(MOST_MILLIS);
                context.addListener(this);
                body.setReadListener(this);
            } catch (IllegalStateException | UnsupportedOperationException ex) {
                end();
            }
        }

        @Override
        public void onDataAvailable() throws IOException {
            while (!ended.get() && !body.isFinished() && body.isReady()) {
                bytes += Math.max(0, body.read(sink));
                if (bytes > MOST_BYTES || System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(MOST_MILLIS)) {
                    end();
                }
            }
        }

        private void end() throws IOException {
            if (!ended.compareAndSet(false, true)) {
                return;
            }
            places.release();
            try {
                answer.write();
            } finally {
                complete();
            }
        }

        private void complete() {
            try {
                request.getAsyncContext().complete();
            } catch (IllegalStateException ex) {
                // The server has completed it already.
            }
        }

        @Override
        public void onAllDataRead() throws IOException {
            end();
        }

        @Override
        public void onTimeout(AsyncEvent event) throws IOException {
            end();
        }

        @Override
        public void onError(Throwable failure) {
            abandon();
        }

        private void abandon() {
            if (ended.compareAndSet(false, true)) {
                places.release();
                complete();
            }
        }

        @Override
        public void onError(AsyncEvent event) {
            abandon();
        }

        @Override
        public void onComplete(AsyncEvent event) {
            abandon();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {}
    }
}
