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

    /** After this long it no longer waits for other jobs either, since one of them may wait for it in a way that is not seen. */
    private static final long LONGEST_WAIT_FOR_JOBS = Duration.ofMinutes(5).toNanos();

    /** Whether work in flight waits for it, while its route makes no progress. */
    boolean isAwaited(Waiter waiter, long waited) {
        return isStalledJob(waiter)
                && waited >= AWAITED_AFTER
                && waiter.work().awaited().getAsBoolean();
    }

    /** Whether it has waited long enough to have the turn. Nothing is kept out for it while a long job is in its way. */
    boolean isDue(Waiter waiter, long waited) {
        if (!isStalledJob(waiter) || waited < TURN_AFTER) {
            return false;
        }
        return !admission.reservations().longJobRunning() || waited >= LONGEST_WAIT_FOR_JOBS;
    }

    /** Whether the job that has the turn runs now. */
    boolean runsOnItsTurn(long waited) {
        Reservations reservations = admission.reservations();
        if (isLight(reservations.heap()) || waited >= LONGEST_WAIT_FOR_JOBS) {
            return true;
        }
        return waited >= LONGEST_WAIT && isLight(reservations.ofJobs());
    }

    private static boolean isStalledJob(Waiter waiter) {
        return waiter.kind().isJob() && waiter.shape().inFlight() == 0;
    }

    private boolean isLight(long reserved) {
        return reserved <= AdmissionRule.LIGHT * admission.capacity().bounds().max();
    }
}
