package dev.headroom.internal.admission;

import org.jspecify.annotations.Nullable;

/**
 * Sees a busy route turn far costlier between two readings, in which time its requests could fill the heap. Each that
 * is admitted looks at what one just before it has allocated. Races between them lose no more than a look.
 */
final class Surge {

    /** Fewer requests than this in flight are left to the sampler, so a quick route pays nothing. */
    static final int BUSY = 16;

    private static final int FACTOR = 4;

    /** The readings after which the route's price has caught up, if it was more than chance. */
    private static final int READINGS = 4;

    private volatile long cost;
    private @Nullable Ticket older;
    private @Nullable Ticket newer;
    private long previous;
    private int readings;

    /** Returns the least to reserve for a request, which is usually 0. */
    long cost() {
        return cost;
    }

    void admitted(Ticket ticket, Room room) {
        Ticket witness = older;
        older = newer;
        newer = ticket;
        long bytes = witness == null ? 0 : witness.allocated();
        boolean unusual = witness != null
                && !room.cheap(bytes / FACTOR)
                && bytes > FACTOR * witness.route.heap.usual(witness.bodyLength);
        // One outlier is no surge. Both may be only halfway.
        if (unusual && previous > 0) {
            double held = ticket.route.heap.price().heldShare() * Math.max(bytes, previous);
            cost = Math.max(cost, (long) Math.min(2 * held, room.size() / 4.0));
        }
        previous = unusual ? bytes : 0;
    }

    /** Called by the sampler at each reading, until it returns that the surge is over. */
    boolean fade() {
        if (cost > 0 && ++readings >= READINGS) {
            readings = 0;
            cost = 0;
        }
        return cost == 0;
    }
}
