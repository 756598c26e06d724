package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Cost;
import dev.headroom.internal.estimate.Growth;
import dev.headroom.internal.estimate.Price;
import java.util.concurrent.TimeUnit;

/** The sampler's record of a request in flight. */
final class Flight {

    /** How long a body may take to start arriving before its reservation is cut to what it has used. */
    private static final long BODY_GRACE = TimeUnit.MILLISECONDS.toNanos(500);

    /** After that, it keeps what it would use in this time at its pace so far. */
    private static final double BODY_HORIZON = 30e9;

    final Ticket ticket;
    final long since;
    final Part heap;
    final Part direct;

    boolean ended;

    /** Whether it is async and waits for a thread to end on, so that it allocates nothing and may have let go. */
    boolean stranded;

    /** Whether it may have allocated since the previous reading. */
    boolean sharing;

    Flight(Ticket ticket, long since) {
        this.ticket = ticket;
        this.since = since;
        this.heap = new Part(ticket.route.heap, ticket.heap);
        this.direct = new Part(ticket.route.direct, ticket.direct);
    }

    /** What the request has allocated of one kind of memory. */
    final class Part {

        private final Cost cost;
        private final Hold hold;
        private final Growth seen = new Growth();

        double own;
        private double ownBefore;
        private double shared;
        private int readings;

        Part(Cost cost, Hold hold) {
            this.cost = cost;
            this.hold = hold;
        }

        /** Takes its part of the allocation that was shared out. */
        void shareAllocation(long now) {
            double before = shared;
            shared += sharing ? cost.sharedEach() : 0;
            // What is shared out comes evenly, so requests that allocate at their start are on average twice as far.
            report(before, shared, own + shared, own + 2 * shared, now);
        }

        /** Takes its part of the net growth that was shared out, which tells too little to learn from. */
        void shareGrowth(long now) {
            double usual = cost.usual(ticket.bodyLength);
            double before = readings == 0 ? 0 : Math.max(0, usual - own);
            shared += sharing ? cost.sharedEach() : 0;
            double most = Math.max(own + shared, usual);
            report(before, 0, most, most, now);
        }

        /**
         * Tells the route's cost where the request stands.
         *
         * @param sharedBefore its part of what was shared out, as of the previous reading
         * @param telling the same as of now, as far as it can be learned from
         */
        private void report(double sharedBefore, double telling, double likely, double most, long now) {
            readings++;
            seen.update(own + telling, now - since);
            if (!ended) {
                cost.inFlight(Math.min(sharedBefore, telling), seen, most, ticket.bodyLength);
                if (!stranded) {
                    cost.atWork(ownBefore, sharedBefore, seen);
                }
            } else {
                cost.ended(likely, most);
                if (readings <= 2 && ticket.typical()) {
                    cost.acquit(telling);
                }
                if (ticket.typical() || seen.allocated() > cost.usual(ticket.bodyLength)) {
                    cost.learn(own, telling, ticket.bodyLength);
                }
            }
            ownBefore = own;
        }

        /** Brings its reservation up to date, and takes back one that the request has just missed in leaving. */
        void reprice(Budget budget, long now) {
            if (!ended && !ticket.shadow) {
                hold.resize(due(now), budget.reserved);
            }
            if (ticket.released()) {
                budget.release(hold, 0);
            }
        }

        /** Returns what it should have reserved by now. */
        private long due(long now) {
            if (this == heap && ticket.route.declared != Route.LEARNED) {
                return ticket.cost();
            }
            Price price = cost.price();
            double used = price.heldShare() * (own + (seen.allocated() - own) / Cost.SCATTER);
            double expected = this == heap ? ticket.cost() : ticket.directCost();
            if (price.dependsOn(ticket.bodyLength) && now - since > BODY_GRACE) {
                expected = Math.min(expected, used * (1 + BODY_HORIZON / (now - since)));
            }
            return (long) Math.max(used, expected);
        }
    }
}
