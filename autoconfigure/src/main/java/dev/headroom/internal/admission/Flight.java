package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Cost;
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

    Flight(Ticket ticket, long since) {
        this.ticket = ticket;
        this.since = since;
        this.heap = new Part(ticket.route.heap, ticket.heap);
        this.direct = new Part(ticket.route.direct, ticket.direct);
    }

    /** What the request has allocated of one kind of memory. */
    final class Part {

        final Cost cost;
        final Hold hold;

        double own;
        private double ownBefore;
        private double shared;
        private double seen;
        private int readings;

        Part(Cost cost, Hold hold) {
            this.cost = cost;
            this.hold = hold;
        }

        /**
         * Takes its part of what was shared out, and tells the route's cost where it stands.
         *
         * @param totalled whether what is shared out is all allocation, and not only net growth
         */
        void account(boolean totalled, long now) {
            double sharedBefore = totalled || readings == 0 ? shared : cost.usual(ticket.bodyLength) - own;
            shared += cost.sharedEach();
            readings++;
            double telling = totalled ? shared : 0;
            // What is shared out comes evenly, so requests that allocate at their start are on average twice as far.
            double most = totalled ? own + 2 * shared : Math.max(own + shared, cost.usual(ticket.bodyLength));
            seen = own + telling;
            if (!ended) {
                cost.inFlight(ownBefore, Math.max(0, sharedBefore), seen, most, now - since, ticket.bodyLength);
            } else {
                cost.ended(totalled ? own + shared : most, most);
                if (readings <= 2 && ticket.typical()) {
                    cost.acquit(telling);
                }
                if (ticket.typical() || seen > cost.usual(ticket.bodyLength)) {
                    cost.learn(own, telling, ticket.bodyLength);
                }
            }
            ownBefore = own;
        }

        /** Returns what it should have reserved by now. */
        long due(long now) {
            if (this == heap && ticket.route.declared != Route.LEARNED) {
                return ticket.cost();
            }
            Price price = cost.price();
            double used = price.heldShare() * (own + (seen - own) / Cost.SCATTER);
            double expected = price.of(ticket.bodyLength);
            if (price.dependsOn(ticket.bodyLength) && now - since > BODY_GRACE) {
                expected = Math.min(expected, used * (1 + BODY_HORIZON / (now - since)));
            }
            return (long) Math.max(used, expected);
        }
    }
}
