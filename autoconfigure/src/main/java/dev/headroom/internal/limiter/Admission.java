package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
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
        if (closed(waiter.priority()) != Reason.NONE) {
            return Obstacle.CLOSED;
        }
        Price price = waiter.price();
        int inFlight = waiter.shape().inFlight();
        if (!fitsInHeap(waiter, reservations.heap() + claimed)) {
            return Obstacle.HEAP;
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

    private boolean fitsInHeap(Waiter waiter, long reserved) {
        if (!waiter.isRequest()) {
            // Code has said what it needs, so it gets exactly the room under the limit.
            return reserved + waiter.price().cost() <= capacity.room() - reservations.leftBehind();
        }
        return byEstimate()
                .fits(waiter.price(), waiter.priority(), waiter.shape().inFlight(), reserved);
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
            case CLOSED -> closed(waiter.priority());
            case HEAP -> byEstimate().refusalReason();
            case DIRECT -> Reason.DIRECT;
            case SLOW_START -> Reason.RESERVATION;
        };
    }

    private Reason closed(Priority priority) {
        if (capacity.limits().mode() == Mode.DRILL) {
            return Reason.DRILL;
        }
        return capacity.heap().refuses(priority) ? capacity.heap().closed() : Reason.NONE;
    }

    AdmissionRule byEstimate() {
        return new AdmissionRule(capacity.bounds(), capacity.heap().figures().estimate() + reservations.leftBehind());
    }

    AdmissionRule byConfirmed() {
        return new AdmissionRule(capacity.bounds(), capacity.heap().figures().confirmed());
    }
}
