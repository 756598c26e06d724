package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.internal.checkpoint.Order;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.Stops;
import dev.headroom.internal.limit.Mode;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** One request's, or one job's, passage: waiting, then admitted or refused, and if admitted, released once. */
public final class Ticket extends Meter implements Reservation {
    static final long BY_SHAPE = -1;

    private static final AtomicLongFieldUpdater<Ticket> HOLD = AtomicLongFieldUpdater.newUpdater(Ticket.class, "hold");
    private static final AtomicReferenceFieldUpdater<Ticket, Reason> VERDICT =
            AtomicReferenceFieldUpdater.newUpdater(Ticket.class, Reason.class, "verdict");

    private static final AtomicReferenceFieldUpdater<Ticket, @Nullable Run> RUN =
            AtomicReferenceFieldUpdater.newUpdater(Ticket.class, Run.class, "run");

    final Priority priority;

    // Those of Arrivals.
    @Nullable
    Ticket link;

    int depth;

    /** Whether the sampler has it, and so will settle it. */
    boolean watched;

    private final Admission admission;
    private final Shape shape;
    private final long bodyLength;
    private final long asked;

    // Set before the verdict, which publishes them.
    private int place;
    private long charge;
    private long directCharge;
    private @Nullable Terms terms;

    private boolean settled;

    private volatile @Nullable Run run;

    private volatile @Nullable Reason verdict;
    private volatile @Nullable Obstacle obstacle;

    /** The heap that it has reserved or, once it is released, the complement of what stays reserved. */
    private volatile long hold;

    Ticket(Admission admission, Shape shape, Priority priority, long bodyLength, long asked) {
        super(admission.readings);
        this.admission = admission;
        this.shape = shape;
        this.priority = priority;
        this.bodyLength = bodyLength;
        this.asked = asked;
    }

    @Override
    public boolean granted() {
        return verdict == Reason.NONE;
    }

    public boolean decided() {
        return verdict != null;
    }

    public boolean released() {
        return hold < 0;
    }

    /** Returns why it was refused, which is none if it was not. */
    public Reason reason() {
        return Objects.requireNonNullElse(verdict, Reason.NONE);
    }

    /** Returns what last kept it out. */
    public Obstacle obstacle() {
        return Objects.requireNonNullElse(obstacle, Obstacle.NONE);
    }

    public Shape shape() {
        return shape;
    }

    public Priority priority() {
        return priority;
    }

    public long bodyLength() {
        return bodyLength;
    }

    /** Whether it is a request, and not a reservation that code has asked for. */
    public boolean isRequest() {
        return asked == BY_SHAPE;
    }

    /** Returns how many of its shape were in flight once it was admitted. */
    public int place() {
        return place;
    }

    /** Returns the heap that it reserved when it was admitted. */
    public long charge() {
        return charge;
    }

    public long directCharge() {
        return directCharge;
    }

    /** Returns the heap that it has reserved now. */
    public long reserved() {
        return Math.max(0, hold);
    }

    /** Lets the checkpoints of this thread pause or stop it, until the run is left. Returns nothing where none may. */
    public @Nullable Run start(Run.Request request) {
        Run started = watched && admission.plan().mode() != Mode.OBSERVE
                ? admission.checkpoints().enter(request)
                : null;
        RUN.lazySet(this, started);
        return started;
    }

    public @Nullable Run run() {
        return run;
    }

    /**
     * Counts it as stopped.
     *
     * @param really false if it only would have been
     */
    public void stopped(Order order, String frame, boolean really) {
        shape.route().stopped.increment();
        admission
                .checkpoints()
                .stops()
                .add(new Stops.Stop(Instant.now(), shape.route().name(), order.size(), order.alone(), frame, really));
    }

    /** Tells that its work may go on unseen, as behind a stream. It is then released once it has stopped growing. */
    public void detach() {
        if (watched && admission.guarding()) {
            markDetached();
        } else {
            close();
        }
    }

    @Override
    public void close() {
        if (!granted() || released()) {
            return;
        }
        stopCounting();
        // What a stream or a socket holds is still there, so no waiter may take its room before the next plan.
        double left =
                !watched || terms == null ? 0 : detached() ? 1 : terms.heap().left();
        long bytes;
        do {
            bytes = hold;
        } while (bytes >= 0 && !HOLD.compareAndSet(this, bytes, ~(long) (left * bytes)));
        if (bytes >= 0) {
            admission.release(this, bytes - (long) (left * bytes), keepsPlace());
        }
    }

    /**
     * Changes its reservation, unless it is released or was let in without one. The total rises before the hold and
     * falls after it, so that it is never less than the sum of the holds.
     */
    public void reprice(long bytes) {
        long current = hold;
        if (terms != null && current >= 0 && current != bytes) {
            AtomicLong total = admission.budget.heap;
            long more = Math.max(0, bytes - current);
            total.addAndGet(more);
            total.addAndGet(HOLD.compareAndSet(this, current, bytes) ? bytes - current - more : -more);
        }
    }

    /** Gives back what it kept beyond its release. Called when the plan counts what it has left behind. */
    public void settle() {
        if (settled) {
            return;
        }
        settled = true;
        if (hold != ~0L) {
            admission.budget.heap.addAndGet(- ~HOLD.getAndSet(this, ~0L));
        }
        if (directCharge > 0) {
            admission.budget.direct.addAndGet(-directCharge);
        }
        if (keepsPlace()) {
            shape.inFlight.decrementAndGet();
        }
    }

    /** Returns the next in the chain that {@link Admission#arrivals()} gave, and forgets it. */
    public @Nullable Ticket unlink() {
        Ticket next = link;
        link = null;
        return next;
    }

    private boolean keepsPlace() {
        return watched && terms != null && terms.cold();
    }

    long cost(Terms current) {
        return isRequest() ? current.heap().cost() : asked;
    }

    /** @param on absent if it is let in without a reservation */
    void entered(int nth, long heap, long direct, @Nullable Terms on) {
        place = nth;
        charge = heap;
        directCharge = direct;
        terms = on;
        HOLD.lazySet(this, heap);
    }

    void keptOut(Obstacle by) {
        obstacle = by;
    }

    /** Writes without a fence, which would cost as much as the rest of admission. */
    void decide(Reason reason) {
        VERDICT.lazySet(this, reason);
    }
}
