package dev.headroom.internal.admission;

import dev.headroom.internal.reading.Readings;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The half of a {@link Ticket} that measures: what its thread allocates, and how it ends. The sampler only reads it. */
public abstract class Meter {
    /** {@link #allocatedAtEnd} is one more than the bytes, so that a new ticket needs no write. */
    private static final long RUNNING = 0;

    private static final AtomicLongFieldUpdater<Meter> AT_END =
            AtomicLongFieldUpdater.newUpdater(Meter.class, "allocatedAtEnd");

    private final Thread thread = Thread.currentThread();
    private final Readings readings;
    private final long allocatedAtStart;
    private final long directAtStart;

    private volatile long allocatedAtEnd;
    private volatile boolean detached;
    private boolean failed;
    private boolean directUnchanged;

    /** Absent until the request leaves its thread. */
    private @Nullable Async async;

    Meter(Readings readings) {
        this.readings = readings;
        this.allocatedAtStart = readings.threadAllocated();
        this.directAtStart = readings.directUsed();
    }

    /**
     * Tells that the thread that began the request has left it, so what that thread allocates is no longer its own.
     *
     * @param timeoutNanos after which the server ends the request, or 0 if it never does
     * @param stillAtWork turns false when the request needs only a thread to end on; it is called from another thread
     */
    public void leaveThread(long timeoutNanos, BooleanSupplier stillAtWork) {
        async = new Async(timeoutNanos, stillAtWork);
        stopCounting();
    }

    /** Tells that the request failed or was turned down, so it may have cost less than its shape does. */
    public void failed() {
        failed = true;
    }

    public boolean typical() {
        return !failed;
    }

    public boolean detached() {
        return detached;
    }

    public Thread thread() {
        return thread;
    }

    public boolean onThread() {
        return allocatedAtEnd == RUNNING;
    }

    /** Whether its thread's counter tells all: it is a platform thread, and the request has not left it to go on. */
    public boolean counted() {
        return allocatedAtStart >= 0 && (onThread() || async == null);
    }

    /** Whether it has ended on its thread with direct memory as it found it. */
    public boolean tookNoDirect() {
        return !onThread() && directUnchanged;
    }

    /** Whether it is async and needs only a thread to end on. */
    public boolean done() {
        return !onThread() && async != null && !async.atWork.getAsBoolean();
    }

    /** Returns the nanoseconds after which the server ends it, or 0 if it never does. */
    public long timeout() {
        return onThread() || async == null ? 0 : async.timeout;
    }

    /** Returns what its thread has allocated for it. The end is checked last, since the thread may have moved on. */
    public long allocated() {
        long running = allocatedAtStart >= 0 && onThread() ? readings.threadAllocated(thread) - allocatedAtStart : 0;
        long atEnd = allocatedAtEnd;
        return atEnd != RUNNING ? atEnd - 1 : Math.max(0, running);
    }

    void markDetached() {
        if (onThread()) {
            leaveThread(0, () -> true);
        }
        detached = true;
    }

    void stopCounting() {
        if (onThread()) {
            directUnchanged = async == null && readings.directUsed() == directAtStart;
            long now = Thread.currentThread() == thread ? readings.threadAllocated() : readings.threadAllocated(thread);
            AT_END.lazySet(this, 1 + (allocatedAtStart < 0 ? 0 : Math.max(0, now - allocatedAtStart)));
        }
    }

    private record Async(long timeout, BooleanSupplier atWork) {}
}
