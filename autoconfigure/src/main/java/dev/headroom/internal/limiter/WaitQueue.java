package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The work that waits. It is served by priority, then from the URL and the caller that have least in flight or waiting,
 * and then by arrival. While a shape's requests are being refused, its newest come first, since their clients are still
 * there. Work that fits may overtake work that does not, but must leave room for a waiter that is critical or is the only
 * one of its shape. So no shape starves another. Not thread-safe.
 */
final class WaitQueue {

    /** What is done with the waiters that leave the queue. */
    interface Answers {

        void admit(Waiter waiter);

        void refuse(Waiter waiter, Reason reason);
    }

    private static final Comparator<Waiter> ORDER = Comparator.comparing(Waiter::priority, Comparator.reverseOrder())
            .thenComparingInt(waiter -> waiter.load)
            .thenComparing(waiter -> waiter.inOverload)
            .thenComparingLong(waiter -> waiter.inOverload ? -waiter.arrival : waiter.arrival);

    private final List<Waiter> waiters = new ArrayList<>();
    private final Flows flows = new Flows();
    private final Answers answers;
    private final Shortfalls shortfalls;
    private long arrivals;

    /** The room that the waiters which have been visited have a claim on. */
    private long claimed;

    /** The job that has waited so long that costly work is kept out until it runs. */
    private @Nullable Waiter turn;

    WaitQueue(Answers answers, Shortfalls shortfalls) {
        this.answers = answers;
        this.shortfalls = shortfalls;
    }

    /** Answers an arrival, or queues it. If the queue is then too long, its last waiter makes way. */
    void offer(Waiter waiter, Admission admission, long now) {
        waiters.add(waiter);
        waiter.shape().waiting++;
        waiter.arrival = arrivals++;
        waiter.inOverload = waiter.shape().isOverloaded(now);
        waiter.join(flows);
        serve(admission, now, true);
    }

    /**
     * Admits each waiter that fits, and refuses each that should wait no longer.
     *
     * @param quick whether to look only at each shape's first waiters, at arrivals and at the last waiter. That is enough
     *     between two readings
     */
    void serve(Admission admission, long now, boolean quick) {
        Map<Shape, Line> lines = sort(now);
        turn = longestDueJob(new JobRule(admission), now);
        claimed = 0;
        int index = 0;
        while (index < waiters.size()) {
            Waiter waiter = waiters.get(index);
            Line line = Objects.requireNonNull(lines.get(waiter.shape()));
            boolean unchanged = line.passed > 0 && waiter.wasQueued() && index < waiters.size() - 1;
            if (!waiter.done() && !(quick && unchanged)) {
                Position position =
                        new Position(now - waiter.since(), index, line.passed, waiter.load < line.highestLoad);
                visit(waiter, position, admission, now);
            }
            if (waiter.done()) {
                remove(index);
            } else {
                line.passed++;
                index++;
            }
        }
    }

    private Map<Shape, Line> sort(long now) {
        Map<Shape, Line> lines = new IdentityHashMap<>(4);
        for (Waiter waiter : waiters) {
            waiter.load = waiter.currentLoad();
            waiter.inOverload &= waiter.shape().isOverloaded(now);
            Line line = lines.computeIfAbsent(waiter.shape(), shape -> new Line());
            line.highestLoad = Math.max(line.highestLoad, waiter.load);
        }
        waiters.sort(ORDER);
        return lines;
    }

    private @Nullable Waiter longestDueJob(JobRule jobs, long now) {
        Waiter longest = null;
        for (Waiter waiter : waiters) {
            boolean older = longest == null || waiter.arrival < longest.arrival;
            if (older && jobs.isDue(waiter, now - waiter.since())) {
                longest = waiter;
            }
        }
        return longest;
    }

    private void visit(Waiter waiter, Position position, Admission admission, long now) {
        RefusalRule refusals = new RefusalRule(admission);
        boolean givesWay = turn != null && turn != waiter && !isUrgent(waiter);
        long withheld = givesWay ? admission.capacity().bounds().max() : claimed;
        Obstacle obstacle = admission.check(waiter, withheld, refusals.slowStartApplies(waiter, position));
        if (isAdmitted(waiter, obstacle, position, admission)) {
            answers.admit(waiter);
            return;
        }
        if (obstacle != Obstacle.SLOW_START) {
            waiter.keptOutByMemory(position.waited());
        }
        boolean mustLeave = refusals.mustLeave(waiter, position);
        boolean refused = mustLeave || refusals.refuses(waiter, obstacle, position);
        shortfalls.noteDemand(waiter, obstacle, position.waited(), refused);
        boolean awaitsClearing =
                obstacle == Obstacle.HEAP && admission.capacity().heap().softCacheSuspected();
        if (mustLeave || refused && !awaitsClearing) {
            refuse(waiter, obstacle, admission, now);
            return;
        }
        shortfalls.noteWait(waiter, obstacle, admission, now);
        claimed += claim(waiter, position, admission);
        waiter.markQueued();
    }

    private boolean isAdmitted(Waiter waiter, Obstacle obstacle, Position position, Admission admission) {
        JobRule jobs = new JobRule(admission);
        if (obstacle == Obstacle.NONE || jobs.isAwaited(waiter, position.waited())) {
            return true;
        }
        if (waiter == turn && jobs.runsOnItsTurn(position.waited())) {
            return true;
        }
        return obstacle == Obstacle.HEAP && new RefusalRule(admission).overrulesForecast(waiter, position);
    }

    private void refuse(Waiter waiter, Obstacle obstacle, Admission admission, long now) {
        if (waiter.isRequest()) {
            shortfalls.noteRefusal(waiter, obstacle, admission, now);
        }
        if (waiter.isRequest() && obstacle != Obstacle.CLOSED) {
            waiter.shape().markOverloaded(now);
        }
        answers.refuse(waiter, admission.reason(waiter, obstacle));
    }

    /** Returns the room that those behind a waiter must leave for it. An ordinary request's claim lapses, or it could hold up all. */
    private static long claim(Waiter waiter, Position position, Admission admission) {
        if (position.aheadOfShape() > 0) {
            return 0;
        }

        boolean alone = waiter.shape().inFlight() == 0;
        boolean entitled = isUrgent(waiter) || alone && position.waited() < new RefusalRule(admission).patience(waiter);
        AdmissionRule rule = admission.byEstimate();
        if (!entitled || !rule.fits(waiter.price(), waiter.priority(), 0, 0)) {
            return 0;
        }
        return rule.required(waiter.price(), waiter.priority(), 0);
    }

    private static boolean isUrgent(Waiter waiter) {
        return waiter.priority() == Priority.CRITICAL || waiter.kind() == Work.Kind.RESERVATION;
    }

    void admitAll() {
        while (!waiters.isEmpty()) {
            if (!waiters.get(0).done()) {
                answers.admit(waiters.get(0));
            }
            remove(0);
        }
    }

    private void remove(int index) {
        Waiter waiter = waiters.remove(index);
        waiter.shape().waiting--;
        Flows.Membership membership = waiter.takeMembership();
        if (membership != null) {
            membership.leave();
        }
    }

    int size() {
        return waiters.size();
    }

    /** The waiters of one shape, during one pass over the queue. */
    private static final class Line {

        int highestLoad;
        int passed;
    }
}
