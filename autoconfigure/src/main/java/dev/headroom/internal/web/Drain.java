package dev.headroom.internal.web;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Discards the body of a refused upload. Many clients read no answer until they have sent it all, and would see a reset
 * connection in place of the refusal. It takes no thread while it waits, and is bounded in bytes, time and number.
 */
final class Drain {

    static final long MOST_BYTES = 64L << 20;

    private static final long MOST_MILLIS = 5_000;
    private static final int MOST_AT_ONCE = 128;

    /** A body up to this size has arrived with the headers, and the server discards it. */
    private static final long SMALL = 4096;

    /** Shared, since what is read into it is never looked at. */
    private final byte[] sink = new byte[16 * 1024];

    private final Semaphore places = new Semaphore(MOST_AT_ONCE);

    void discardBody(HttpServletRequest request, HttpServletResponse response) throws IOException {
        long length = HeadroomFilter.bodyLength(request);
        if (length >= 0 && length <= SMALL || length > MOST_BYTES || !request.isAsyncSupported()
                || request.isAsyncStarted()) {
            return;
        }
        response.flushBuffer();
        ServletInputStream body = request.getInputStream();
        if (!places.tryAcquire()) {
            return;
        }
        Discard discard;
        try {
            discard = new Discard(request.startAsync(), body);
        } catch (IllegalStateException ex) {
            places.release();
            return;
        }
        discard.start();
    }

    private final class Discard implements ReadListener, AsyncListener {

        private final AsyncContext context;
        private final ServletInputStream body;
        private final AtomicBoolean ended = new AtomicBoolean();
        private final long start = System.nanoTime();
        private long bytes;

        Discard(AsyncContext context, ServletInputStream body) {
            this.context = context;
            this.body = body;
        }

        void start() {
            try {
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

        private void end() {
            if (ended.compareAndSet(false, true)) {
                places.release();
                try {
                    context.complete();
                } catch (IllegalStateException ex) {
                    // The server has completed it already.
                }
            }
        }

        @Override
        public void onAllDataRead() {
            end();
        }

        @Override
        public void onError(Throwable failure) {
            end();
        }

        @Override
        public void onComplete(AsyncEvent event) {
            if (ended.compareAndSet(false, true)) {
                places.release();
            }
        }

        @Override
        public void onTimeout(AsyncEvent event) {
            end();
        }

        @Override
        public void onError(AsyncEvent event) {
            end();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {}
    }
}
