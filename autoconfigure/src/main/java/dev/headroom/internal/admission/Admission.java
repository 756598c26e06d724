package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.reading.Readings;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Admits a request when its shape's window has a place, and resting memory, what is reserved and its own cost fit under
 * the limit. With room to spare that takes a few atomic operations, no lock and no clock.
 */
public final class Admission {
    /** A waiter brings the next reading forward only if the plan is older, so that a queue cannot spin the sampler. */
    private static final long FRESH = TimeUnit.MILLISECONDS.toNanos(20);

    /** How often a waiter looks for itself, in case the sampler has stopped. */
    private static final long NAP = TimeUnit.MILLISECONDS.toNanos(500);

    final Readings readings;
    final Budget budget = new Budget();

    private final LongSupplier clock;
    private final Runnable wake;
    private final Routes routes = new Routes();
    private final Counts counts = new Counts();
    private final Arrivals arrivals = new Arrivals();
    private final WaitQueue queue;
    private final Checkpoints checkpoints;
    private volatile Plan plan;

    /** @param wake brings the next reading forward */
    public Admission(Readings readings, LongSupplier clock, Runnable wake, Mode mode) {
        this.readings = readings;
        this.clock = clock;
        this.wake = wake;
        this.checkpoints = new Checkpoints(wake);
        this.plan = Plan.blind(mode);
        this.queue = new WaitQueue(budget, this::plan, this::decide);
    }

    /**
     * Judges a request, after a wait if that may help. The caller must close a ticket that is granted.
     *
     * @param shape hashes of what tells the route's requests apart, with that of the path in the high half, or 0
     * @param bodyLength in bytes, or -1 for a body of unknown length
     */
    public Ticket admit(Route route, long shape, Priority priority, long bodyLength) {
        return await(offer(route, shape, priority, bodyLength), NAP);
    }

    /** Like {@link #admit}, but returns a ticket that must wait undecided. */
    public Ticket offer(Route route, long shape, Priority priority, long bodyLength) {
        Plan current = plan;
        Ticket ticket = new Ticket(this, route.shape(shape, current), priority, bodyLength, Ticket.BY_SHAPE);
        return offer(ticket, current, WaitQueue.BY_TERMS);
    }

    /** Reserves heap for work that is no request. */
    public Ticket reserve(long bytes, long timeoutNanos) {
        Plan current = plan;
        Ticket ticket = new Ticket(this, routes.code.shape(0, current), Priority.NORMAL, 0, bytes);
        return await(offer(ticket, current, timeoutNanos), Math.min(NAP, timeoutNanos));
    }

    private Ticket offer(Ticket ticket, Plan current, long patience) {
        try {
            judge(ticket, current, patience);
            ticket.watched = arrivals.add(ticket);
            if (!ticket.decided() && clock.getAsLong() - current.time() > FRESH) {
                wake.run();
            }
            return ticket;
        } catch (RuntimeException | Error ex) {
            abandon(ticket);
            throw ex;
        }
    }

    private void judge(Ticket ticket, Plan current, long patience) {
        Room room = current.heap();
        if (room != null && current.mode() == Mode.OBSERVE) {
            observe(ticket, current, room);
        } else if (room != null
                && current.mode() == Mode.ENFORCE
                && !current.refuses(ticket.priority)
                && queue.mayPass(ticket, current, room)
                && budget.enter(ticket, current, room, true) == Obstacle.NONE) {
            decide(ticket, Reason.NONE);
        } else {
            queue.join(ticket, patience, clock.getAsLong());
        }
    }

    /** The caller will never get this ticket, so it must keep no seat and no reservation. */
    private void abandon(Ticket ticket) {
        queue.withdraw(ticket);
        ticket.close();
    }

    /** Lets the ticket in. If it would have been refused it is counted so, and reserves nothing. */
    private void observe(Ticket ticket, Plan current, Room room) {
        Reason reason = current.refuses(ticket.priority)
                ? current.shut()
                : Budget.reason(ticket, budget.enter(ticket, current, room, false), current, room);
        if (reason == Reason.NONE) {
            decide(ticket, Reason.NONE);
        } else {
            counts.refuse(ticket, reason, false);
            ticket.entered(ticket.shape().inFlight.incrementAndGet(), 0, 0, null);
            ticket.decide(Reason.NONE);
        }
    }

    private Ticket await(Ticket ticket, long nap) {
        if (ticket.decided()) {
            return ticket;
        }
        try {
            long since = clock.getAsLong();
            while (!ticket.decided()) {
                LockSupport.parkNanos(this, nap);
                boolean interrupted = Thread.currentThread().isInterrupted();
                long now = clock.getAsLong();
                if (!ticket.decided() && (interrupted || now - plan.time() > nap)) {
                    queue.serve(now, interrupted ? ticket : null);
                }
            }
            counts.waited(clock.getAsLong() - since);
            return ticket;
        } catch (RuntimeException | Error ex) {
            abandon(ticket);
            throw ex;
        }
    }

    /** The verdict comes first, since counting can allocate. */
    private void decide(Ticket ticket, Reason reason) {
        ticket.decide(reason);
        if (reason != Reason.NONE) {
            ticket.shape().tried = true;
            counts.refuse(ticket, reason, true);
        } else if (ticket.isRequest()) {
            counts.admitted.increment();
        }
    }

    void release(Ticket ticket, long bytes, boolean keepsPlace) {
        Shape shape = ticket.shape();
        if (bytes > 0) {
            budget.heap.addAndGet(-bytes);
        }
        shape.used();
        if (keepsPlace) {
            wake.run();
        } else {
            shape.inFlight.decrementAndGet();
        }
        if (!ticket.watched) {
            ticket.settle();
        }
        if (queue.awaits(shape, bytes, plan)) {
            serve();
        }
    }

    /** Replaces the plan. {@link #serve()} should follow. */
    public void publish(Plan next) {
        plan = next;
    }

    /** Decides each waiter that now fits or has waited long enough. */
    public void serve() {
        queue.serve(clock.getAsLong(), null);
    }

    /** Returns the oldest of the tickets made since the previous call. {@link Ticket#unlink()} leads to the rest. */
    public @Nullable Ticket arrivals() {
        return arrivals.take();
    }

    public Plan plan() {
        return plan;
    }

    boolean guarding() {
        return plan.heap() != null;
    }

    public Routes routes() {
        return routes;
    }

    public Checkpoints checkpoints() {
        return checkpoints;
    }

    public Counts counts() {
        return counts;
    }

    /** Returns the heap that code could reserve now. */
    public long available() {
        Plan current = plan;
        Room room = current.heap();
        return room == null || current.shut() != Reason.NONE ? 0 : Math.max(0, room.size() - reserved());
    }

    public long reserved() {
        return budget.heap.get();
    }
}
