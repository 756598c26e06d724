package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.cost.AllocationMeter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The limiter's answer. If it is granted, the work may run, and must close it when it ends. */
public final class Permit implements Reservation {

    static final int NO_SLOT = -1;

    private static final AtomicIntegerFieldUpdater<Permit> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(Permit.class, "closed");

    /** Its place on the short path, or {@link #NO_SLOT}. */
    final int slot;

    // These are written under the limiter's lock.
    long charged;
    long reserved;
    long directReserved;

    private final Limiter limiter;
    private final Shape shape;
    private final Priority priority;
    private final AllocationMeter meter;
    private final Reason refusal;
    private volatile int closed;
    private volatile @Nullable Run run;
    private volatile long timeout;
    private volatile boolean detached;

    Permit(Limiter limiter, Shape shape, Priority priority, AllocationMeter meter, Reason refusal, int slot) {
        this.limiter = limiter;
        this.shape = shape;
        this.priority = priority;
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

    @Override
    public void close() {
        if (granted() && CLOSED.compareAndSet(this, 0, 1)) {
            meter.stop();
            limiter.release(this);
        }
    }

    /**
     * Tells that the work goes on elsewhere, and that the permit will be closed from there.
     *
     * @param timeoutNanos the time after which the server ends the work, or 0 if it never does
     * @param stillWorking turns false once the work has its result; it is called on the sampler's thread
     */
    public void leaveThread(long timeoutNanos, BooleanSupplier stillWorking) {
        timeout = timeoutNanos;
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
        return closed != 0;
    }

    public boolean detached() {
        return detached;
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

    /** Whether it is for a request, and not for a reservation that code has asked for. */
    public boolean isRequest() {
        return shape.route() != limiter.routes().code;
    }

    public Shape shape() {
        return shape;
    }

    public Priority priority() {
        return priority;
    }

    public AllocationMeter meter() {
        return meter;
    }
}
