package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.heap.Demand;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.reading.Readings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives work a {@link Permit}, now or by callback. One lock guards the queue and what is reserved. Requests that are known
 * to be cheap take the {@link ShortPath} around it.
 */
public final class Limiter {

    /** Work that takes the long way brings the next reading forward if the last one is older than this. */
    private static final long FRESH = Duration.ofMillis(20).toNanos();

    /** How often a blocked thread serves the queue itself, in case the sampler has stopped. */
    private static final long NAP = Duration.ofMillis(500).toNanos();

    private final Routes routes = new Routes();
    private final Counts counts = new Counts();
    private final ShortPath shortPath = new ShortPath();
    private final Dispatcher dispatcher = new Dispatcher(this, counts);
    private final DispatcherLock lock = new DispatcherLock(dispatcher);
    private final Readings readings;
    private final LongSupplier clock;
    private final Runnable wakeSampler;
    private final Work reservation;

    /** Completes the future of an abandoned waiter. Cancelling would allocate, and the heap may be full. */
    private final Permit withdrawn;

    public Limiter(Readings readings, LongSupplier clock, Runnable wakeSampler) {
        this.readings = readings;
        this.clock = clock;
        this.wakeSampler = wakeSampler;
        this.reservation =
                new Work(Work.Kind.RESERVATION, routes.code, 0, Priority.NORMAL, Origin.NONE, Work.NOT_AWAITED);
        this.withdrawn = new Permit(
                this,
                reservation,
                routes.shape(routes.code, 0),
                new AllocationMeter(readings),
                Reason.RESERVATION,
                Permit.NO_SLOT);
    }

    /**
     * Returns a permit, after a wait on this thread if that may help. A request cannot wait as an async one instead,
     * because the dispatch that resumed it would skip filters, authentication among them.
     */
    public Permit acquire(Work work) {
        return acquire(work, () -> true);
    }

    /** @param keepWaiting is called on this thread as a wait begins and then twice a second, and ends it by returning false */
    public Permit acquire(Work work, BooleanSupplier keepWaiting) {
        Shape shape = routes.shape(work.route(), work.shapeKey());
        Permit permit = takeShortPath(work, shape);
        return permit != null ? permit : await(enqueue(work, shape, null), NAP, keepWaiting);
    }

    /** Like {@link #acquire}, but it never blocks. Cancelling the future withdraws the work. */
    public CompletableFuture<Permit> acquireAsync(Work work) {
        Shape shape = routes.shape(work.route(), work.shapeKey());
        Permit permit = takeShortPath(work, shape);
        if (permit != null) {
            return CompletableFuture.completedFuture(permit);
        }
        return enqueue(work, shape, null).future();
    }

    /** Reserves heap for code that knows what it needs. */
    public Permit reserve(long bytes, long timeoutNanos) {
        Permit current = CurrentWork.get();
        Permit within = current != null && current.isOf(this) ? current : null;
        Waiter waiter =
                enqueue(reservation, routes.shape(routes.code, 0), new Waiter.Explicit(bytes, timeoutNanos, within));
        return await(waiter, Math.min(NAP, timeoutNanos), () -> true);
    }

    private @Nullable Permit takeShortPath(Work work, Shape shape) {
        Capacity capacity = dispatcher.capacity();
        if (capacity == null || !ShortPath.isOpenTo(shape, work.priority(), capacity)) {
            return null;
        }
        AllocationMeter meter = new AllocationMeter(readings);
        Permit permit = new Permit(this, work, shape, meter, Reason.NONE, ShortPath.slotOfCurrentThread());

        if (!shortPath.enter(permit)) {
            return null;
        }
        shape.inFlight.incrementAndGet();
        if (work.kind() == Work.Kind.REQUEST) {
            counts.admit();
        }
        return permit;
    }

    private Waiter enqueue(Work work, Shape shape, Waiter.@Nullable Explicit explicit) {
        long now = clock.getAsLong();
        AllocationMeter meter = new AllocationMeter(readings);
        if (explicit != null && explicit.within() != null) {
            meter.leaveToEnclosingWork();
        }
        Waiter waiter = new Waiter(work, shape, meter, now, explicit);
        try {
            lock.run(() -> dispatcher.offer(waiter, now));
        } catch (RuntimeException | Error ex) {
            abandon(waiter);
            throw ex;
        }
        Capacity capacity = dispatcher.capacity();
        if (capacity != null && now - capacity.time() > FRESH) {
            wakeSampler.run();
        }
        return waiter;
    }

    private Permit await(Waiter waiter, long nap, BooleanSupplier keepWaiting) {
        try {
            while (!waiter.future().isDone()) {
                if (!waiter.done() && !keepWaiting.getAsBoolean()) {
                    lock.run(() -> dispatcher.endWait(waiter));
                }
                napOrServe(waiter, nap);
            }
            return waiter.future().join();
        } catch (RuntimeException | Error ex) {
            abandon(waiter);
            throw ex;
        }
    }

    private void napOrServe(Waiter waiter, long nap) {
        try {
            waiter.future().get(nap, TimeUnit.NANOSECONDS);
        } catch (TimeoutException | ExecutionException ex) {
            Capacity capacity = dispatcher.capacity();
            long now = clock.getAsLong();
            if (capacity == null || now - capacity.time() >= nap) {
                lock.run(() -> dispatcher.serve(now, false));
            }
        } catch (InterruptedException ex) {
            lock.run(() -> dispatcher.endWait(waiter));
            Thread.currentThread().interrupt();
        }
    }

    /** The caller will never get this waiter's permit, so it must keep no place and no reservation. */
    private void abandon(Waiter waiter) {
        if (!waiter.future().complete(withdrawn)) {
            waiter.future().join().close();
        }
    }

    void release(Permit permit) {
        Shape shape = permit.shape();
        shape.markUsed();
        Capacity capacity = dispatcher.capacity();
        boolean unseen = permit.tookShortPath()
                && capacity != null
                && shortPath.leave(permit, capacity.bounds().max());
        if (unseen) {
            if (shape.waiting > 0) {
                lock.run(() -> dispatcher.serve(clock.getAsLong(), true));
            }
            return;
        }
        lock.lock();
        try {
            dispatcher.release(permit);
            if (dispatcher.waiting() > 0) {
                dispatcher.serve(clock.getAsLong(), true);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Tells the sampler, at the start of a reading, what has happened since the previous one. */
    public Activity takeActivity() {
        lock.lock();
        try {
            ArrayList<Permit> admitted = dispatcher.handOverAdmitted();
            shortPath.adoptInto(admitted);
            return new Activity(admitted, shortPath.takeAllocated());
        } finally {
            lock.unlock();
        }
    }

    /**
     * Takes the outcome of a reading, and serves the queue by it.
     *
     * @param reservations what the permits in flight should now have reserved
     */
    public void update(Capacity capacity, Map<Permit, Long> reservations) {
        lock.run(() -> dispatcher.update(capacity, reservations, clock.getAsLong()));
    }

    /** Returns what the work that was kept out since the previous call needs of a collection. */
    public Demand takeDemand() {
        lock.lock();
        try {
            return dispatcher.shortfalls().takeDemand();
        } finally {
            lock.unlock();
        }
    }

    /** Admits everything until the next {@link #update}, unless the mode is drill. */
    public void standDown(Mode mode) {
        lock.run(() -> dispatcher.standDown(mode));
    }

    long now() {
        return clock.getAsLong();
    }

    /** Whether the sampler follows the work that is admitted. */
    boolean guarding() {
        return dispatcher.capacity() != null;
    }

    /** Returns the heap that code could reserve now. */
    public long available() {
        Capacity capacity = dispatcher.capacity();
        if (capacity == null || capacity.heap().closed() != Reason.NONE) {
            return 0;
        }
        return Math.max(0, capacity.room() - reserved());
    }

    /** Returns the latest work that memory has refused or kept waiting, however long ago. */
    public @Nullable Shortfall shortfall() {
        return dispatcher.shortfalls().latest();
    }

    /** Returns the most that a request could cost and still fit, with nothing else in flight. */
    public long roomFor(Priority priority) {
        Capacity capacity = dispatcher.capacity();
        if (capacity == null) {
            return Long.MAX_VALUE;
        }
        long resting = capacity.heap().figures().measured();
        return new AdmissionRule(capacity.bounds(), resting).top(priority) - resting;
    }

    public long reserved() {
        return dispatcher.reserved();
    }

    public long directReserved() {
        return dispatcher.directReserved();
    }

    public int waiting() {
        return dispatcher.waiting();
    }

    public Routes routes() {
        return routes;
    }

    public Counts counts() {
        return counts;
    }
}
