package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Hands admitted tickets to the sampler, which does all the learning. A lock-free stack of bounded depth. */
final class Arrivals {

    private static final int HURRY = 4096;
    private static final int MOST = 16_384;

    private final AtomicReference<@Nullable Ticket> latest = new AtomicReference<>();

    /** Returns whether the sampler should hurry. A ticket beyond the bound keeps its reservation, but teaches nothing. */
    boolean add(Ticket ticket) {
        Ticket previous;
        do {
            previous = latest.get();
            ticket.depth = previous == null ? 1 : previous.depth + 1;
            if (ticket.depth > MOST) {
                ticket.previous = null;
                return false;
            }
            ticket.previous = previous;
        } while (!latest.compareAndSet(previous, ticket));
        return ticket.depth == HURRY;
    }

    /** Returns the tickets added since the previous call, oldest first. */
    Ticket[] take() {
        Ticket ticket = latest.getAndSet(null);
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
