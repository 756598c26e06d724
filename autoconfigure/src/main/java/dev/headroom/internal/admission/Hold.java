package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicLong;

/** One request's reservation in one budget. The sampler may change its size at any time, until it is released. */
final class Hold extends AtomicLong {

    private static final long RELEASED = -1;

    long bytes() {
        return Math.max(0, get());
    }

    /** The total rises before the hold and falls after it, so that it is never less than the sum of the holds. */
    void resize(long bytes, AtomicLong total) {
        long current = get();
        if (current == RELEASED || current == bytes) {
            return;
        }
        long more = Math.max(0, bytes - current);
        total.addAndGet(more);
        total.addAndGet(compareAndSet(current, bytes) ? bytes - current - more : -more);
    }

    /** Returns the bytes that it had, which the caller must take off the total, or -1 if it was already released. */
    long release() {
        return getAndSet(RELEASED);
    }
}
