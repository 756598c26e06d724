package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.checkpoint.Stops;
import dev.headroom.internal.cost.AllocationMeter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The limiter's answer. If it is granted, the work may run, and must close it when it ends. */
public final class Permit implements Reservation {

    static final int NO_SLOT = -1;

    private static final AtomicIntegerFieldUpdater<Permit> HOLDERS =
            AtomicIntegerFieldUpdater.newUpdater(Permit.class, "holders");

    /** In {@link #holders}, the lowest bit stands for the work itself, and the others count its tasks. */
    private static final int OWNER = 1;

    private static final int TASK = 2;

    /** Its place on the short path, or {@link #NO_SLOT}. */
    final int slot;

    // These are written under the limiter's lock.
    long charged;
    long admittedAt;
    long reserved;
    long directReserved;
    Flows.@Nullable Membership membership;

    /** What code has reserved inside this work. */
    long nested;

    /** The work inside which code has made this reservation. */
    @Nullable
    Permit within;

    private final Limiter limiter;
    private final Work work;
    private final Shape shape;
    private final AllocationMeter meter;
    private final Reason refusal;
    private volatile int holders = OWNER;
    private volatile @Nullable Run run;
    private volatile long timeout;
    private volatile boolean detached;
    private volatile boolean async;
    private volatile boolean handedOverTask;
    private volatile long endedAt;
    private @Nullable Stops stops;

    Permit(Limiter limiter, Work work, Shape shape, AllocationMeter meter, Reason refusal, int slot) {
        this.limiter = limiter;
        this.work = work;
        this.shape = shape;
        this.meter = meter;
        this.refusal = refusal;
        this.slot = slot;
    }

    @Override
    public boolean granted() {
        return refusal == Reason.NONE;
    }

    /** Returns why it was refused, or {@link Reason#NONE}. */
    public Reason reason() {
        return refusal;
    }

    /** Ends the work. What it has reserved is released once the tasks that have joined it have ended too. */
    @Override
    public void close() {
        if (!granted()) {
            return;
        }
        meter.stop();
        if (handedOverTask && open()) {
            endedAt = limiter.now();
        }
        int before;
        do {
            before = holders;
        } while (!HOLDERS.compareAndSet(this, before, before & ~OWNER));
        if (before == OWNER) {
            release();
        }
    }

    /** Keeps it in flight for a task, unless the work has ended. */
    boolean retain() {
        int before;
        do {
            before = holders;
            if ((before & OWNER) == 0) {
                return false;
            }
        } while (!HOLDERS.compareAndSet(this, before, before + TASK));
        return true;
    }

    void releaseRetained() {
        if (HOLDERS.addAndGet(this, -TASK) == 0) {
            release();
        }
    }

    private void release() {
        limiter.release(this);
        Run current = run;
        StopOrder order = current == null ? null : current.stoppedBy();
        if (current != null && order != null && stops != null) {
            shape.route().countStop();
            stops.add(shape.route().name(), order, current.frame(), true, origin().sample(), kind().isJob());
        }
    }

    /** Whether the work itself has yet to end, whatever its tasks do. */
    private boolean open() {
        return (holders & OWNER) != 0;
    }

    /** Notes that the work has given a task to an executor that Headroom follows. */
    public void markTaskHandedOver() {
        handedOverTask = true;
    }

    /** Returns the nanoseconds since work that has handed a task over ended, or 0 while it is open. */
    public long endedFor() {
        return open() ? 0 : limiter.now() - endedAt;
    }

    public boolean handedOverTask() {
        return handedOverTask;
    }

    /** Gives the work on this thread its checkpoints, and has a stop counted when it ends. Returns null where none may act. */
    public @Nullable Run enter(Checkpoints checkpoints, Run.Request request) {
        stops = checkpoints.stops();
        Run entered = checkpoints.enter(request);
        attach(entered);
        return entered;
    }

    /**
     * Tells that the work goes on elsewhere, and that the permit will be closed from there.
     *
     * @param timeoutNanos the time after which the server ends the work, or 0 if it never does
     * @param stillWorking turns false once the work has its result; it is called on the sampler's thread
     */
    public void leaveThread(long timeoutNanos, BooleanSupplier stillWorking) {
        timeout = timeoutNanos;
        async = true;
        meter.leaveThread(stillWorking);
    }

    /** Tells that the work goes on unseen, as behind a WebSocket. The sampler closes the permit once it stops growing. */
    public void detach() {
        if (meter.onThread()) {
            meter.leaveThread(() -> true);
        }
        detached = true;
        if (!limiter.guarding()) {
            close();
        }
    }

    /** Gives the brake the means to pause and stop the work. */
    public void attach(@Nullable Run started) {
        run = started;
    }

    public @Nullable Run run() {
        return run;
    }

    /** Whether the brake has stopped the work, so that what it built is garbage. */
    public boolean stopped() {
        Run current = run;
        return current != null && current.stoppedBy() != null;
    }

    public boolean closed() {
        return holders == 0;
    }

    public boolean detached() {
        return detached;
    }

    /** Whether it has left its thread to wait for a result, and so waits for its tasks. */
    public boolean awaitsResult() {
        return async && !detached;
    }

    public long timeout() {
        return timeout;
    }

    /** Returns the heap that it has reserved. Only the sampler may call this. */
    public long reserved() {
        return reserved;
    }

    /** Returns the heap that it reserved when it was admitted. Only the sampler may call this. */
    public long charged() {
        return charged;
    }

    public boolean tookShortPath() {
        return slot != NO_SLOT;
    }

    public Work.Kind kind() {
        return work.kind();
    }

    public Origin origin() {
        return work.origin();
    }

    boolean isOf(Limiter other) {
        return limiter == other;
    }

    public Shape shape() {
        return shape;
    }

    public Priority priority() {
        return work.priority();
    }

    public AllocationMeter meter() {
        return meter;
    }
}
