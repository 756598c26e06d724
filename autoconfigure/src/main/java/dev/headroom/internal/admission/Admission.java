package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.reading.Readings;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The request path: admits a request when resting memory, what is reserved and its own cost fit under the limit. With
 * room to spare that takes a few atomic operations, no lock and no clock. All that needs thought is done by
 * {@link Assessor} on the sampler's thread, and arrives here as a {@link Gate}, a {@link Room} and a price per route.
 */
public final class Admission {

    /** The least heap per waiter. The server's buffers for a waiting request take about 100 KB. */
    private static final long HEAP_PER_WAITER = 256 * 1024;

    private static final int MOST_WAITERS = 4096;

    final Readings readings;
    final Door door;
    final WaitingRoom waitingRoom;
    final Arrivals arrivals = new Arrivals();

    volatile Gate gate;

    /** The reason of a refusal since the sampler last looked, or none. */
    volatile Reason refusal = Reason.NONE;

    /** Whether the sampler has slowed down for want of traffic. */
    volatile boolean dozing;

    private final LongSupplier clock;
    private final Runnable wake;
    private final Routes routes = new Routes();
    private final Counts counts = new Counts();

    /** @param wake brings the next reading forward */
    public Admission(Readings readings, LongSupplier clock, Runnable wake, Mode mode, long heapMax) {
        this.readings = readings;
        this.clock = clock;
        this.wake = wake;
        this.gate = Gate.blind(mode);
        this.door = new Door(clock);
        int waiters = (int) Math.max(256, Math.min(MOST_WAITERS, heapMax / HEAP_PER_WAITER));
        this.waitingRoom = new WaitingRoom(door, waiters, this::decide);
    }

    public Routes routes() {
        return routes;
    }

    public Counts counts() {
        return counts;
    }

    /** Returns the heap that code could reserve now. */
    public long available() {
        Room room = door.heap.room;
        return room == null || gate.shut() != Reason.NONE ? 0 : Math.max(0, room.size() - reserved());
    }

    public long reserved() {
        return door.heap.reserved.get();
    }

    /**
     * Judges a request, after a short wait if that may help. The caller must close a ticket that is granted.
     *
     * @param bodyLength in bytes, or -1 for a body of unknown length
     */
    public Ticket admit(Route route, Priority priority, long bodyLength) {
        Ticket ticket = offer(route, priority, bodyLength);
        return ticket.decided() ? ticket : await(ticket, gate.maxWait());
    }

    /** Reserves heap for work that is no request. */
    public Ticket reserve(long bytes, long timeoutNanos) {
        Ticket ticket = offer(new Ticket(this, routes.code, Priority.NORMAL, 0, bytes), timeoutNanos);
        return ticket.decided() ? ticket : await(ticket, timeoutNanos);
    }

    /** Like {@link #admit}, but returns a ticket that must wait undecided. */
    Ticket offer(Route route, Priority priority, long bodyLength) {
        return offer(new Ticket(this, route, priority, bodyLength, Ticket.BY_ROUTE), gate.maxWait());
    }

    private Ticket offer(Ticket ticket, long patience) {
        if (dozing) {
            dozing = false;
            wake.run();
        }
        Gate current = gate;
        if (current.mode() == Mode.DRILL) {
            decide(ticket, Reason.DRILL);
            return ticket;
        }
        Reason reason = null;
        if (current.refuses(ticket.priority)) {
            reason = current.shut();
        } else if (waitingRoom.size() == 0 || door.cheap(ticket.cost() + ticket.directCost())) {
            reason = door.enter(ticket, current.mode() == Mode.ENFORCE);
        }
        if (reason == Reason.NONE) {
            decide(ticket, Reason.NONE);
        } else {
            notYet(ticket, reason, patience, current);
        }
        return ticket;
    }

    private void notYet(Ticket ticket, @Nullable Reason reason, long patience, Gate current) {
        long now = clock.getAsLong();
        boolean unguarded = door.unguarded(current, now);
        boolean shut = current.refuses(ticket.priority);
        if (current.mode() == Mode.OBSERVE || unguarded) {
            door.pass(ticket);
            if (reason != null && !unguarded && (shut || ticket.route.proven() || !current.learning())) {
                refuse(ticket, reason, false);
                watch(ticket);
                ticket.decide(Reason.NONE);
            } else {
                decide(ticket, Reason.NONE);
            }
            return;
        }
        boolean hopeless = shut && ticket.asked == Ticket.BY_ROUTE
                || door.neverFits(ticket) && (ticket.bodyLength > 0 || ticket.route.inFlight.get() == 0);
        boolean first = waitingRoom.size() == 0;
        if (patience > 0
                && !hopeless
                && !waitingRoom.full(ticket, current)
                && waitingRoom.join(ticket, patience, current, now)) {
            if (first) {
                wake.run();
            }
        } else {
            decide(ticket, reason != null ? reason : withoutWaiting(ticket, patience > 0 && !hopeless));
        }
    }

    /** @param crowdedOut whether it would have waited, had there been a seat */
    private Reason withoutWaiting(Ticket ticket, boolean crowdedOut) {
        Reason shortage = waitingRoom.shortage();
        return crowdedOut && shortage != null
                ? shortage
                : Objects.requireNonNullElse(door.enter(ticket, crowdedOut), Reason.RESERVATION);
    }

    private Ticket await(Ticket ticket, long patience) {
        long start = clock.getAsLong();
        while (!ticket.decided()) {
            long now = clock.getAsLong();
            if (now - start >= patience || Thread.currentThread().isInterrupted()) {
                waitingRoom.serve(gate, now, ticket);
            } else {
                LockSupport.parkNanos(this, patience - (now - start));
            }
        }
        return ticket;
    }

    private void decide(Ticket ticket, Reason reason) {
        if (reason != Reason.NONE) {
            refuse(ticket, reason, true);
        } else {
            if (ticket.asked == Ticket.BY_ROUTE) {
                counts.admitted.increment();
            }
            watch(ticket);
        }
        ticket.decide(reason);
    }

    private void watch(Ticket ticket) {
        if (arrivals.add(ticket)) {
            wake.run();
        }
    }

    private void refuse(Ticket ticket, Reason reason, boolean really) {
        ticket.route.refused.increment();
        if (ticket.asked == Ticket.BY_ROUTE) {
            counts.refuse(reason, really);
            if (refusal != reason) {
                refusal = reason;
            }
        }
    }

    void release(Ticket ticket) {
        long bytes = door.leave(ticket);
        if (bytes >= 0 && waitingRoom.size() > 0 && (ticket.route.waiting > 0 || !door.cheap(bytes))) {
            waitingRoom.serve(gate, clock.getAsLong(), null);
            if (ticket.route.allowance.holdsBack()) {
                wake.run();
            }
        }
    }
}
