package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.cost.LeakProbation;
import dev.headroom.internal.cost.Price;
import dev.headroom.internal.cost.SlowStartLimit;
import dev.headroom.internal.heap.Mode;

/** The checks that work must pass to be admitted, against one capacity and what is reserved. */
record Admission(Capacity capacity, Reservations reservations) {

    /**
     * @param claimed the heap that waiters ahead of it have a claim on
     * @param slowStart whether slow start applies to it
     */
    Obstacle check(Waiter waiter, long claimed, boolean slowStart) {
        Price price = waiter.price();
        int inFlight = waiter.shape().inFlight();
        if (!mayFreeMemory(waiter)) {
            if (closed(waiter) != Reason.NONE) {
                return Obstacle.CLOSED;
            }
            if (!fitsInHeap(waiter, reservations.heap() + claimed)) {
                return Obstacle.HEAP;
            }
        }
        if (!fitsInDirectMemory(price, inFlight)) {
            return Obstacle.DIRECT;
        }
        if (slowStart && inFlight >= slowStartLimit(capacity, price)) {
            return Obstacle.SLOW_START;
        }
        return Obstacle.NONE;
    }

    static long slowStartLimit(Capacity capacity, Price price) {
        return SlowStartLimit.initial(capacity.room()) + price.concurrency();
    }

    /** A light job may be the one that evicts a cache or drains a queue, so holding it back could keep the heap full. */
    private boolean mayFreeMemory(Waiter waiter) {
        if (waiter.kind() != Work.Kind.SCHEDULED && waiter.kind() != Work.Kind.TASK) {
            return false;
        }
        return byEstimate().isLight(waiter.price(), waiter.shape().inFlight());
    }

    private boolean fitsInHeap(Waiter waiter, long reserved) {
        if (waiter.kind() == Work.Kind.RESERVATION) {
            // Code has said what it needs, so it gets exactly the room under the limit.
            long cost = waiter.price().cost();
            Permit within = waiter.within();
            long reservedAlready = within == null ? 0 : Math.min(cost, within.reserved);
            return reserved + cost - reservedAlready <= capacity.room() - reservations.leftBehind();
        }
        long inTheWay = testsAnOutlier(waiter) ? 0 : reserved;
        return byEstimate()
                .fits(waiter.price(), waiter.priority(), waiter.shape().inFlight(), inTheWay);
    }

    /**
     * Whether it would run alone for a shape that is light but for one large request. Only running it can correct the price, so
     * what others have reserved must not keep it out for as long as their overload lasts.
     */
    private boolean testsAnOutlier(Waiter waiter) {
        if (waiter.kind().isJob()
                || waiter.priority() == Priority.LOW
                || waiter.shape().inFlight() > 0) {
            return false;
        }
        Price price = waiter.price();
        boolean leaking = price.probation() == LeakProbation.Phase.LEAKING;
        return !leaking
                && price.withoutOutlier()
                        <= AdmissionRule.LIGHT * capacity.bounds().max();
    }

    private boolean fitsInDirectMemory(Price price, int inFlight) {
        Capacity.Direct direct = capacity.direct();
        if (direct == null || price.direct() == 0) {
            return true;
        }

        long limit = direct.bounds().limit();
        // A request that churns buffers can seem to take more than there is, which must not shut its route.
        long cost = inFlight == 0 ? Math.min(price.direct(), limit / 2) : price.direct();
        return direct.resting() + reservations.direct() + cost <= limit;
    }

    /** Returns the reason to give if an obstacle ends in a refusal. */
    Reason reason(Waiter waiter, Obstacle obstacle) {
        return switch (obstacle) {
            case NONE -> Reason.NONE;
            case CLOSED -> closed(waiter);
            case HEAP -> heapReason();
            case DIRECT -> Reason.DIRECT;
            case SLOW_START -> Reason.RESERVATION;
        };
    }

    /** An estimate far above the confirmed figure may be garbage, and must not send the operator looking for a leak. */
    private Reason heapReason() {
        boolean doubtful = capacity.heap().figures().doubtful(reservations.leftBehind());
        AdmissionRule rule = doubtful ? byConfirmed() : byEstimate();
        return rule.refusalReason();
    }

    Shortfall shortfall(Waiter waiter, Obstacle obstacle, boolean refused, long now) {
        long cost = waiter.price().cost();
        AdmissionRule rule = byEstimate();
        long spare =
                rule.required(waiter.price(), waiter.priority(), waiter.shape().inFlight()) - cost;
        long underTop = rule.top(waiter.priority()) - rule.resting() - Math.max(0, spare);
        long room = Math.min(capacity.room(), underTop) - reservations.heap();
        Capacity.Direct direct = capacity.direct();
        if (obstacle == Obstacle.DIRECT && direct != null) {
            cost = waiter.price().direct();
            room = direct.bounds().limit() - direct.resting() - reservations.direct();
        }
        String route = waiter.shape().route().name();
        return new Shortfall(route, cost, Math.max(0, room), reason(waiter, obstacle), refused, now);
    }

    /** A drill tests what clients see, so it does not hold jobs up. */
    private Reason closed(Waiter waiter) {
        if (capacity.limits().mode() == Mode.DRILL && !waiter.kind().isJob()) {
            return Reason.DRILL;
        }
        return capacity.heap().refuses(waiter.priority()) ? capacity.heap().closed() : Reason.NONE;
    }

    AdmissionRule byEstimate() {
        return AdmissionRule.byEstimate(capacity.heap().figures(), reservations.leftBehind());
    }

    AdmissionRule byConfirmed() {
        return new AdmissionRule(capacity.bounds(), capacity.heap().figures().confirmed());
    }
}
