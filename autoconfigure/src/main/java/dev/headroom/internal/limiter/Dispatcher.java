package dev.headroom.internal.limiter;

import dev.headroom.Reason;
import dev.headroom.internal.cost.LeakProbation;
import dev.headroom.internal.cost.Price;
import dev.headroom.internal.heap.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers waiters according to the mode, and keeps the books for the permits that it gives. The limiter's lock guards it. */
final class Dispatcher implements WaitQueue.Answers {

    /** More permits than a server gives between two readings. Beyond this the sampler has stalled. */
    private static final int BACKLOG = 16_384;

    private final Reservations reservations = new Reservations();
    private final Shortfalls shortfalls = new Shortfalls();
    private final WaitQueue queue = new WaitQueue(this, shortfalls);
    private final Watchdog watchdog = new Watchdog();

    private final Limiter limiter;
    private final Counts counts;
    private final List<Permit> admitted = new ArrayList<>();

    /** The permits that the sampler has been given. They are given again until it has got through a reading. */
    private final ArrayList<Permit> handedOver = new ArrayList<>();

    private Mode mode = Mode.ENFORCE;
    private long now;

    /** The first of the waiters whose callbacks are still to be run. They are linked, so that this allocates nothing. */
    private @Nullable Waiter answered;

    /** Null while there is no reading to judge by. */
    private volatile @Nullable Capacity capacity;

    private volatile int waiting;

    Dispatcher(Limiter limiter, Counts counts) {
        this.limiter = limiter;
        this.counts = counts;
    }

    void offer(Waiter waiter, long time) {
        Admission admission = admissionAt(time);
        if (admission == null && mode == Mode.DRILL && !waiter.kind().isJob()) {
            refuse(waiter, Reason.DRILL);
        } else if (admission == null) {
            admit(waiter);
        } else if (mode == Mode.OBSERVE) {
            observe(waiter, admission);
        } else {
            queue.offer(waiter, admission, now);
            waiting = queue.size();
        }
    }

    /** @param afterRelease whether room has come free, and nothing else has changed */
    void serve(long time, boolean afterRelease) {
        Admission admission = admissionAt(time);
        if (admission == null || mode == Mode.OBSERVE) {
            queue.admitAll();
        } else {
            queue.serve(admission, now, afterRelease);
        }
        waiting = queue.size();
    }

    /** Returns the checks that apply now, or null if there is no recent reading. */
    private @Nullable Admission admissionAt(long time) {
        now = time;
        Capacity current = capacity;
        if (current == null || watchdog.expire(current, now)) {
            capacity = null;
            return null;
        }
        return new Admission(current, reservations);
    }

    /** Lets the work in. If it would have been refused it is counted so, and reserves nothing. */
    private void observe(Waiter waiter, Admission admission) {
        Obstacle obstacle = admission.check(waiter, 0, false);
        long waited = waiter.shape().observeArrival(obstacle == Obstacle.NONE, now);
        if (new RefusalRule(admission).refuses(waiter, obstacle, new Position(waited, 0, 0, false))) {
            shortfalls.noteRefusal(waiter, obstacle, admission, now);
            counts.refuse(waiter, admission.reason(waiter, obstacle), false);
            grant(waiter, 0);
        } else {
            admit(waiter);
        }
    }

    @Override
    public void admit(Waiter waiter) {
        Capacity current = capacity;
        // A lone request may cost more than there is room for, and then takes all of it.
        long room = current == null ? 0 : Math.max(0, current.room());
        // A job can be let in with no room at all, and must then still keep the next one out.
        grant(
                waiter,
                waiter.kind().isJob()
                        ? waiter.price().cost()
                        : Math.min(waiter.price().cost(), room));
        if (waiter.isRequest()) {
            counts.admit();
        }
    }

    private void grant(Waiter waiter, long bytes) {
        Permit permit = answer(waiter, Reason.NONE);
        waiter.shape().inFlight.incrementAndGet();
        permit.charged = bytes;
        permit.admittedAt = now;
        permit.membership = waiter.takeMembership();
        permit.within = waiter.within();
        if (permit.within != null) {
            reservations.nest(permit.within, bytes);
        }
        reservations.set(permit, bytes, waiter.price().direct());
        if (admitted.size() >= BACKLOG) {
            admitted.removeIf(Permit::closed);
        }
        admitted.add(permit);
        countWait(waiter);
    }

    @Override
    public void refuse(Waiter waiter, Reason reason) {
        answer(waiter, reason);
        waiter.shape().markUsed();
        counts.refuse(waiter, reason, true);
        countWait(waiter);
    }

    /** All that can run out of memory comes before the answer, so that a waiter is either answered or left waiting. */
    private Permit answer(Waiter waiter, Reason refusal) {
        Permit permit = new Permit(limiter, waiter.work(), waiter.shape(), waiter.meter(), refusal, Permit.NO_SLOT);
        waiter.answer(permit, answered);
        answered = waiter;
        return permit;
    }

    private void countWait(Waiter waiter) {
        if (waiter.wasQueued()) {
            counts.waited(Math.max(0, now - waiter.since()));
        }
    }

    /** Answers a waiter that can wait no longer, as when its thread is interrupted. A job is let in, so that it is not lost. */
    void endWait(Waiter waiter) {
        if (waiter.done()) {
            return;
        }
        if (waiter.kind().isJob()) {
            admit(waiter);
        } else {
            refuse(waiter, Reason.RESERVATION);
        }
    }

    void release(Permit permit) {
        permit.shape().inFlight.decrementAndGet();
        Price price = permit.shape().price();
        boolean stays = permit.detached()
                || price.probation() != LeakProbation.Phase.CLEARED
                        && permit.shape().route().learned();
        long unpriced = price.measured() > 0 ? 0 : permit.meter().allocated();
        reservations.release(permit, stays && capacity != null ? Math.max(permit.reserved, unpriced) : 0);
        if (permit.within != null) {
            reservations.nest(permit.within, -permit.charged);
        }
        if (permit.membership != null) {
            permit.membership.leave();
        }
    }

    void update(Capacity next, Map<Permit, Long> due, long time) {
        capacity = next;
        mode = next.limits().mode();
        handedOver.clear();
        reservations.readingEnds();
        due.forEach((permit, bytes) -> {
            if (!permit.closed()) {
                reservations.set(
                        permit,
                        Math.max(0, bytes - permit.nested),
                        permit.shape().price().direct());
            }
        });
        reservations.noteLongJobs(due.keySet(), next.bounds().max(), time);
        serve(time, false);
    }

    void standDown(Mode current) {
        capacity = null;
        mode = current;
        handedOver.removeIf(Permit::closed);
        serve(now, false);
    }

    ArrayList<Permit> handOverAdmitted() {
        handedOver.addAll(admitted);
        admitted.clear();
        reservations.readingBegins();
        return handedOver;
    }

    Shortfalls shortfalls() {
        return shortfalls;
    }

    /** Returns the first of the waiters that have been answered since the previous call. */
    @Nullable
    Waiter takeAnswered() {
        Waiter first = answered;
        answered = null;
        return first;
    }

    @Nullable
    Capacity capacity() {
        return capacity;
    }

    long reserved() {
        return reservations.heap();
    }

    long directReserved() {
        return reservations.direct();
    }

    int waiting() {
        return waiting;
    }
}
