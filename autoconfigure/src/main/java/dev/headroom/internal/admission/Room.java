package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.limit.Bounds;

/**
 * The rule of admission for one kind of memory: {@code resting + reserved + cost <= limit}.
 *
 * @param projected the part of resting memory that no exact collection has shown
 */
record Room(Bounds bounds, long resting, long projected) {

    static Room of(Bounds bounds, Resting.Estimate resting) {
        return new Room(bounds, resting.bytes(), resting.bytes() - resting.measured());
    }

    /** Returns the room with nothing reserved, which is negative when resting memory is over the limit. */
    long size() {
        return bounds.limit() - resting;
    }

    /** Whether a collection may well show that there is much more room. */
    boolean unconfirmed() {
        return projected > size() / 4 && !slight(projected);
    }

    boolean cheap(long cost) {
        return cost <= bounds.max() >> 10;
    }

    boolean negligible(long cost) {
        return cost <= bounds.max() >> 13;
    }

    /** Whether a total is too small to matter. */
    boolean slight(long bytes) {
        return bytes <= bounds.max() >> 6;
    }

    /** Returns the most that may be reserved in all once a request is in that probably holds less than its cost. */
    long overbooked(long cost, Priority priority) {
        return priority != Priority.LOW && cost <= size() ? 2 * (size() + projected) : -1;
    }

    /**
     * Returns the most that may be reserved in all once this request is in.
     *
     * @param inFlight the requests of its route, counting itself
     * @param measured whether collections have borne the cost out
     */
    long allowed(long cost, Priority priority, int inFlight, boolean measured) {
        if (priority == Priority.LOW) {
            return size() - bounds.max() / 10;
        }
        // Measured costs are seldom all held at once. Light requests must still fit beside them.
        long extra = bounds.needsSpace() ? 0 : Math.max(0, Math.min(bounds.margin() / 2, size() / 9));
        long stretch = priority == Priority.CRITICAL ? bounds.margin() / 2 : bounds.stretch();
        long stretched = size() + Math.max(stretch, extra + extra / 5);
        if (cheap(cost)) {
            // Estimates that rise under requests in flight can overbook the room, which must not stop cheap requests.
            return stretched >= 0 && slight(cost * inFlight) ? Long.MAX_VALUE : stretched;
        }
        if (inFlight == 1 || cost <= bounds.max() >> 7 || priority == Priority.CRITICAL) {
            return stretched;
        }
        return Math.min(size() + (measured ? extra : 0), bounds.ceilingFor(cost) - resting);
    }
}
