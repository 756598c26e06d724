package dev.headroom.internal.admission;

import dev.headroom.Reason;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Lets a ticket in if its cost fits in every budget. Lock-free. */
final class Door {

    final Budget heap = new Budget();
    final Budget direct = new Budget();

    private final Silence silence = new Silence();
    private final LongSupplier clock;

    Door(LongSupplier clock) {
        this.clock = clock;
    }

    /**
     * Returns none if the ticket is now in, else why it does not fit, or {@code null} if only its route's allowance
     * keeps it out.
     *
     * @param mayWait whether it has time left, so that mere doubt is reason enough to keep it out
     */
    @Nullable
    Reason enter(Ticket ticket, boolean mayWait) {
        Route route = ticket.route;
        int inFlight = route.inFlight.incrementAndGet();
        Reason outcome = mayWait && route.declared == Route.LEARNED && !route.allowance.permits(inFlight)
                ? null
                : reserve(ticket, inFlight, mayWait);
        if (outcome == Reason.NONE) {
            route.starvation.admitted();
            Room room = heap.room;
            if (inFlight >= Surge.BUSY && room != null && route.declared == Route.LEARNED) {
                route.surge.admitted(ticket, room);
            }
        } else {
            route.inFlight.decrementAndGet();
        }
        return outcome;
    }

    /** Lets a ticket in that reserves nothing. */
    void pass(Ticket ticket) {
        ticket.shadow = true;
        ticket.route.inFlight.incrementAndGet();
    }

    /** Returns the bytes given back, or -1 if the ticket had already left. */
    long leave(Ticket ticket) {
        long bytes = heap.release(ticket.heap, ticket.route.leaves());
        if (bytes >= 0) {
            // Should the sampler be giving it a direct reservation just now, it takes that back itself.
            bytes += ticket.direct.get() > 0 ? Math.max(0, direct.release(ticket.direct, 0)) : 0;
            ticket.route.inFlight.decrementAndGet();
        }
        return bytes;
    }

    /**
     * Whether to admit without judging, for want of readings. A refusal expires when the sampler falls silent, except
     * while reservations are held: those free themselves, and a JVM that is short of memory may well starve the sampler.
     */
    boolean unguarded(Gate gate, long now) {
        Room room = heap.room;
        return gate.blind()
                || silence.lasting(gate, now)
                        && (gate.shut() != Reason.NONE || room == null || room.slight(heap.reserved.get()));
    }

    boolean cheap(long cost) {
        Room room = heap.room;
        return room == null || room.cheap(cost);
    }

    /** Whether the room in the heap may be far more than it seems. */
    boolean unconfirmed() {
        Room room = heap.room;
        return room != null && room.unconfirmed();
    }

    /** Whether the ticket would fit if all that is reserved were released. */
    boolean couldFit(Ticket ticket) {
        return couldFit(heap.room, ticket, ticket.cost())
                && (ticket.directCost() == 0 || couldFit(direct.room, ticket, ticket.directCost()));
    }

    private static boolean couldFit(@Nullable Room room, Ticket ticket, long cost) {
        return room == null || cost <= allowed(room, ticket, cost, 1, false);
    }

    /** Whether the ticket would not fit even if nothing rested. */
    boolean neverFits(Ticket ticket) {
        Room room = heap.room;
        return room != null && ticket.cost() - room.resting() > allowed(room, ticket, ticket.cost(), 1, false);
    }

    private Reason reserve(Ticket ticket, int inFlight, boolean mayWait) {
        Reason reason = reserve(heap, ticket.heap, ticket, ticket.cost(), inFlight);
        if (reason != Reason.NONE && !mayWait && overbook(ticket)) {
            reason = Reason.NONE;
        }
        long directCost = ticket.directCost();
        if (reason == Reason.NONE && directCost > 0) {
            reason = reserve(direct, ticket.direct, ticket, directCost, inFlight);
            if (reason != Reason.NONE) {
                ticket.heap.resize(0, heap.reserved);
            }
        }
        return reason;
    }

    /** A cost that is mostly doubt is reason to wait, but not yet to refuse. */
    private boolean overbook(Ticket ticket) {
        Room room = heap.room;
        long cost = ticket.cost();
        if (room == null || !ticket.route.streams() || !heap.take(cost, room.overbooked(cost, ticket.priority))) {
            return false;
        }
        ticket.heap.lazySet(cost);
        return true;
    }

    private Reason reserve(Budget budget, Hold hold, Ticket ticket, long cost, int inFlight) {
        Room room = budget.room;
        if (room == null) {
            return Reason.NONE;
        }
        // On virtual threads no pool bounds the connections that pile up in a pause, and their buffers need the margin.
        boolean measured = budget == heap && ticket.metered() && ticket.route.measured();
        long allowed = allowed(room, ticket, cost, inFlight, measured);
        if (allowed == Long.MAX_VALUE && room.negligible(cost)) {
            // The sampler reserves even this if the request lasts until the next reading.
            return Reason.NONE;
        }
        if (budget.take(cost, allowed)) {
            hold.lazySet(cost);
            return Reason.NONE;
        }
        if (inFlight == 1 && onTrial(budget, room, ticket, cost) && budget.take(room.size(), room.size() * 2 - 1)) {
            hold.lazySet(room.size());
            return Reason.NONE;
        }
        return room.size() <= 0 ? room.bounds().restingReason() : room.bounds().reservedReason();
    }

    private static long allowed(Room room, Ticket ticket, long cost, int inFlight, boolean measured) {
        return ticket.asked != Ticket.BY_ROUTE ? room.size() : room.allowed(cost, ticket.priority, inFlight, measured);
    }

    private boolean onTrial(Budget budget, Room room, Ticket ticket, long cost) {
        if (ticket.asked != Ticket.BY_ROUTE || cost <= room.size() || room.slight(room.size())) {
            return false;
        }
        boolean neverFits =
                cost > room.bounds().limit() && !ticket.route.heap.price().dependsOn(ticket.bodyLength);
        boolean fatal =
                ticket.route.proven() && cost > room.size() + room.bounds().margin();
        return ticket.route.starvation.trial(neverFits, fatal, clock.getAsLong()) && room.slight(budget.reserved.get());
    }
}
