package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Room;
import java.util.List;

/** What the requests of a learned shape reserve: the holding of its peak, until each has shown its own size. */
final class Cost {
    private final Size size;
    private final Holding holding;
    private final long prior;
    private double current = Double.MAX_VALUE;
    private long restingAtPeak;

    /** What is left of it while all requests are refused. Nothing is learned of a shape that never runs. */
    private double starving = 1;

    /** @param prior the cost until there is a sample */
    Cost(Size size, Holding holding, long prior) {
        this.size = size;
        this.holding = holding;
        this.prior = prior;
    }

    double ofPeak() {
        return size.samples() == 0 ? prior : holding.cost(size.peak());
    }

    /** Returns what a request in flight should have reserved by now. */
    double of(Flight flight, Room room) {
        double allocated = flight.allocated();
        double cost = holding.cost(allocated);
        if (flight.ended()) {
            return cost;
        }
        cost += flight.footprint.wish();
        if (size.shown(flight)) {
            return Math.min(cost, holding.share() * allocated);
        }
        // Nothing says where one that has outgrown its shape will stop, so it is taken to be halfway.
        cost = size.outgrown(flight) ? Math.max(cost, Math.min(2 * cost, room.size())) : cost;
        cost = Math.max(cost, Math.min(ofPeak(), current));
        // Beyond the room, doubt would keep out nothing more but the small requests that may use the margin.
        return Math.min(cost, Math.max(room.size(), holding.share() * flight.demanded()));
    }

    /** Returns what a new request reserves: that of the peak, or the usual while that would keep small ones queueing. */
    double ofNext(List<Flight> flights, Demand demand, Room room, long elapsed) {
        boolean answered = false;
        double outlier = 0;
        for (Flight flight : flights) {
            answered |= flight.ended();
            outlier = !flight.ended() && size.outgrown(flight) ? Math.max(outlier, of(flight, room)) : outlier;
        }
        double cost = ofPeak();
        boolean doubtful = flights.isEmpty() && size.peakIsFirst();
        if ((answered || doubtful) && demand.longestWait() >= Times.BRIEF && size.samples() >= 2) {
            double sizePerCost = size.peak() / Math.max(1, cost);
            cost = Math.min(cost, holding.cost(size.usual(sizePerCost * room.size())));
        }
        boolean starved = flights.isEmpty() && (starving < 1 || demand.hopeless());
        starving = starved ? starving * Times.decay(elapsed, Times.MEMORY) : 1;
        // What seemed to rest then may have been garbage.
        restingAtPeak = Math.min(restingAtPeak, room.resting());
        return current = Math.max(starving * cost, outlier);
    }

    /** Notes that a request of a new peak has fitted. */
    void peaked(Room room) {
        restingAtPeak = room.resting();
    }

    /** A first request may have filled a cache, and a peak has fitted beside about as much resting memory as now. */
    boolean fitsAlone(Room room) {
        return size.samples() < 2
                || room.resting() <= restingAtPeak + room.bounds().stretch();
    }
}
