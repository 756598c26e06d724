package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.internal.reading.Readings;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One request's, or one job's, passage: waiting, then admitted or refused, and if admitted, released once. */
public final class Ticket implements Reservation {

    static final long BY_ROUTE = -1;

    /** {@link #allocatedAtEnd} is one more than the bytes, so that a new ticket needs no write. */
    private static final long RUNNING = 0;

    private static final AtomicLongFieldUpdater<Ticket> AT_END =
            AtomicLongFieldUpdater.newUpdater(Ticket.class, "allocatedAtEnd");
    private static final AtomicReferenceFieldUpdater<Ticket, Reason> VERDICT =
            AtomicReferenceFieldUpdater.newUpdater(Ticket.class, Reason.class, "verdict");

    final Route route;
    final Priority priority;
    final long bodyLength;
    final Thread thread = Thread.currentThread();
    final Hold heap = new Hold();
    final Hold direct = new Hold();

    /** The bytes that code asked for, or {@link #BY_ROUTE}. */
    final long asked;

    private final Admission admission;
    private final long allocatedAtStart;

    /** Let through in observe mode although it did not fit, so it reserves nothing. */
    boolean shadow;

    /** The ticket admitted before this one, and how many there are, until the sampler takes them. */
    @Nullable
    Ticket previous;

    int depth;

    // Written without a fence, which would cost as much as the rest of admission.
    private volatile @Nullable Reason verdict;
    private volatile long allocatedAtEnd;

    private boolean typical = true;

    /** Absent until the request leaves its thread. */
    private @Nullable Async async;

    Ticket(Admission admission, Route route, Priority priority, long bodyLength, long asked) {
        this.admission = admission;
        this.route = route;
        this.priority = priority;
        this.bodyLength = bodyLength;
        this.asked = asked;
        this.allocatedAtStart = admission.readings.threadAllocated();
    }

    @Override
    public boolean granted() {
        return verdict == Reason.NONE;
    }

    /** Returns why it was refused, which is none if it was not. */
    public Reason reason() {
        return Objects.requireNonNullElse(verdict, Reason.NONE);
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

    private void stopCounting() {
        if (allocatedAtEnd == RUNNING) {
            AT_END.lazySet(this, 1 + (metered() ? Math.max(0, allocatedBy(Thread.currentThread() == thread)) : 0));
        }
    }

    /** Tells that the request failed or was turned down, so it may have cost less than its route does. */
    public void failed() {
        typical = false;
    }

    @Override
    public void close() {
        if (granted()) {
            stopCounting();
            admission.release(this);
        }
    }

    long cost() {
        return asked != BY_ROUTE ? asked : route.cost(bodyLength);
    }

    long directCost() {
        return asked != BY_ROUTE ? 0 : route.direct.price().of(bodyLength);
    }

    boolean decided() {
        return verdict != null;
    }

    void decide(Reason reason) {
        VERDICT.lazySet(this, reason);
    }

    boolean released() {
        return heap.get() < 0;
    }

    boolean typical() {
        return typical;
    }

    boolean synchronous() {
        return async == null;
    }

    /** Whether it is async and needs only a thread to end on. */
    boolean done() {
        return !onThread() && async != null && !async.atWork.getAsBoolean();
    }

    /** Whether it has so far outlived its timeout that the server must have lost it without a word. */
    boolean lost(long age) {
        return !onThread()
                && async != null
                && async.timeout > 0
                && age / 4 > async.timeout + TimeUnit.SECONDS.toNanos(1);
    }

    /** Whether it runs on a platform thread, whose allocation can be counted. */
    boolean metered() {
        return allocatedAtStart >= 0;
    }

    boolean onThread() {
        return allocatedAtEnd == RUNNING;
    }

    /** Returns what its thread has allocated for it. The end is checked last, since the thread may have moved on. */
    long allocated() {
        long running = metered() && onThread() ? allocatedBy(false) : 0;
        long atEnd = allocatedAtEnd;
        return atEnd != RUNNING ? atEnd - 1 : Math.max(0, running);
    }

    private long allocatedBy(boolean currentThread) {
        Readings readings = admission.readings;
        return (currentThread ? readings.threadAllocated() : readings.threadAllocated(thread)) - allocatedAtStart;
    }

    private record Async(long timeout, BooleanSupplier atWork) {}
}
