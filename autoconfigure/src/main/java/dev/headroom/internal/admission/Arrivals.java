package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Hands tickets to the sampler. A lock-free stack of bounded depth. */
final class Arrivals {
    /** More than a server takes between two readings, and under 2 MB of tickets if the sampler stalls. */
    private static final int MOST = 16_384;

    private final AtomicReference<@Nullable Ticket> latest = new AtomicReference<>();

    /** Returns whether there was room for it. */
    boolean add(Ticket ticket) {
        Ticket previous;
        do {
            previous = latest.get();
            ticket.depth = previous == null ? 1 : previous.depth + 1;
            if (ticket.depth > MOST) {
                ticket.link = null;
                return false;
            }
            ticket.link = previous;
        } while (!latest.compareAndSet(previous, ticket));
        return true;
    }

    /** Returns the tickets added since the previous call, as a chain that starts with the oldest. Allocates nothing. */
    @Nullable
    Ticket take() {
        Ticket oldest = null;
        for (Ticket ticket = latest.getAndSet(null); ticket != null; ) {
            Ticket previous = ticket.link;
            ticket.link = oldest;
            oldest = ticket;
            ticket = previous;
        }
        return oldest;
    }
}
