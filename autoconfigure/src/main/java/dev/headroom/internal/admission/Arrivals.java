package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Hands admitted tickets to the sampler, which does all the learning. A lock-free stack of bounded depth. */
final class Arrivals {

    private static final int HURRY = 4096;
    private static final int MOST = 16_384;

    private final AtomicReference<@Nullable Ticket> latest = new AtomicReference<>();

    private final LongAdder admittedBeyond = new LongAdder();
    private long admittedBefore;

    /**
     * Returns whether the sampler should hurry. A ticket beyond the bound keeps its reservation, but teaches nothing.
     *
     * @param admitted 1 if it counts as an admitted request, else 0. Counting here saves each an atomic operation.
     */
    boolean add(Ticket ticket, int admitted) {
        Ticket previous;
        do {
            previous = latest.get();
            ticket.depth = previous == null ? 1 : previous.depth + 1;
            if (ticket.depth > MOST) {
                ticket.previous = null;
                admittedBeyond.add(admitted);
                return false;
            }
            ticket.admitted = admitted + (previous == null ? 0 : previous.admitted);
            ticket.previous = previous;
        } while (!latest.compareAndSet(previous, ticket));
        return ticket.depth == HURRY;
    }

    synchronized long admitted() {
        Ticket ticket = latest.get();
        return admittedBefore + admittedBeyond.sum() + (ticket == null ? 0 : ticket.admitted);
    }

    /** Returns the tickets added since the previous call, oldest first. */
    synchronized Ticket[] take() {
        Ticket ticket = latest.getAndSet(null);
        admittedBefore += ticket == null ? 0 : ticket.admitted;
        Ticket[] tickets = new Ticket[ticket == null ? 0 : ticket.depth];
        while (ticket != null) {
            Ticket previous = ticket.previous;
            ticket.previous = null;
            tickets[ticket.depth - 1] = ticket;
            ticket = previous;
        }
        return tickets;
    }
}
