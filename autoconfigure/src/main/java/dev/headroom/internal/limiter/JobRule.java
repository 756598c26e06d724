package dev.headroom.internal.limiter;

import java.time.Duration;

/**
 * When a job that does not fit runs all the same. A job cannot be refused, so this keeps it from starving, and from
 * waiting for the very work that waits for it.
 */
record JobRule(Admission admission) {

    /** Work that is still in flight after its task has waited this long is taken to wait for that task. */
    private static final long AWAITED_AFTER = Duration.ofMillis(200).toNanos();

    /** After this long a job has its turn: costly work is kept out until the job has the heap to itself. */
    private static final long TURN_AFTER = Duration.ofSeconds(10).toNanos();

    /** After this long it no longer waits for the requests in flight, which may be streams that never end. */
    private static final long LONGEST_WAIT = Duration.ofSeconds(30).toNanos();

    boolean runsAnyway(Waiter waiter, Position position) {
        if (!waiter.kind().isJob() || waiter.shape().inFlight() > 0) {
            return false;
        }
        if (position.waited() >= AWAITED_AFTER && waiter.work().awaited().getAsBoolean()) {
            return true;
        }
        boolean alone = isLight(admission.reservations().heap());
        return hasTurn(waiter, position) && (alone || position.waited() >= LONGEST_WAIT);
    }

    /** Whether it has waited long, and no other costly job runs. */
    boolean hasTurn(Waiter waiter, Position position) {
        if (!waiter.kind().isJob() || waiter.shape().inFlight() > 0 || position.waited() < TURN_AFTER) {
            return false;
        }
        return isLight(admission.reservations().ofJobs());
    }

    private boolean isLight(long reserved) {
        return reserved <= AdmissionRule.LIGHT * admission.capacity().bounds().max();
    }
}
