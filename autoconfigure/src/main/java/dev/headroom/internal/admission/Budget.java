package dev.headroom.internal.admission;

import dev.headroom.Reason;
import java.util.concurrent.atomic.AtomicLong;

/** What is reserved, and the test that a ticket must pass to add to it. Lock-free. */
final class Budget {
    /** A cost under this share of the heap is not worth an atomic operation on a counter that all requests share. */
    private static final double NEGLIGIBLE = 1 / 8192.0;

    final AtomicLong heap = new AtomicLong();
    final AtomicLong direct = new AtomicLong();

    /**
     * Lets a ticket in if it fits, and returns what keeps it out.
     *
     * @param windowed whether its shape's window applies
     */
    Obstacle enter(Ticket ticket, Plan plan, Room room, boolean windowed) {
        Terms terms = plan.of(ticket.shape());
        int place = ticket.shape().inFlight.incrementAndGet();
        Obstacle obstacle =
                windowed && place > terms.window() ? Obstacle.WINDOW : reserve(ticket, plan, room, terms, place);
        if (obstacle != Obstacle.NONE) {
            ticket.shape().inFlight.decrementAndGet();
        }
        return obstacle;
    }

    private Obstacle reserve(Ticket ticket, Plan plan, Room room, Terms terms, int place) {
        Room directRoom = plan.direct();
        long directCost = directRoom == null ? 0 : directRoom.cost(terms.direct(), ticket.priority, place);
        if (directRoom != null
                && directCost > 0
                && !take(direct, directCost, directRoom.allowed(terms.direct(), ticket.priority, place))) {
            return Obstacle.DIRECT;
        }
        long cost = cost(ticket, room, terms, place);
        long allowed = allowed(ticket, room, terms, place);
        if (allowed == Long.MAX_VALUE && cost <= NEGLIGIBLE * room.bounds().max()) {
            cost = 0;
        } else if (!take(heap, cost, allowed)) {
            direct.addAndGet(-directCost);
            return cost(ticket, room, terms, 1) > allowed(ticket, room, terms, 1)
                    ? Obstacle.RESTING
                    : Obstacle.RESERVED;
        }
        ticket.entered(place, cost, directCost, terms);
        return Obstacle.NONE;
    }

    private static long cost(Ticket ticket, Room room, Terms terms, int place) {
        return ticket.isRequest() ? room.cost(terms.heap(), ticket.priority, place) : ticket.cost(terms);
    }

    private static long allowed(Ticket ticket, Room room, Terms terms, int place) {
        return ticket.isRequest() ? room.allowed(terms.heap(), ticket.priority, place) : room.size();
    }

    /** Adds the cost if the total then stays within what is allowed, as one atomic step. */
    private static boolean take(AtomicLong reserved, long cost, long allowed) {
        long current;
        do {
            current = reserved.get();
            if (allowed < 0 || cost > allowed - current) {
                return false;
            }
        } while (!reserved.compareAndSet(current, current + cost));
        return true;
    }

    /** Whether no release could remove an obstacle, but only a collection. */
    static boolean lasting(Ticket ticket, Obstacle obstacle, Plan plan) {
        Terms.Charge charge = plan.of(ticket.shape()).direct();
        Room direct = plan.direct();
        return obstacle == Obstacle.RESTING
                || obstacle == Obstacle.DIRECT
                        && direct != null
                        && ticket.shape().inFlight.get() == 0
                        && direct.cost(charge, ticket.priority, 1) > direct.allowed(charge, ticket.priority, 1);
    }

    /** Returns the reason to give when an obstacle ends in a refusal. */
    static Reason reason(Ticket ticket, Obstacle obstacle, Plan plan, Room room) {
        return switch (obstacle) {
            case NONE -> Reason.NONE;
            case WINDOW -> Reason.RESERVATION;
            case RESERVED, RESTING -> room.shortage(plan.of(ticket.shape()).heap());
            case DIRECT -> Reason.DIRECT;
        };
    }
}
