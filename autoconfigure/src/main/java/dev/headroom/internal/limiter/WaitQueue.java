package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.heap.Demand;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The work that waits, by priority and then by arrival. Work that fits may overtake work that does not, but must leave
 * room for a waiter that is critical or is the only one of its shape. So no shape starves another. Not thread-safe.
 */
final class WaitQueue {

    /** What is done with the waiters that leave the queue. */
    interface Answers {

        void admit(Waiter waiter);

        void refuse(Waiter waiter, Reason reason);
    }

    private final List<Waiter> waiters = new ArrayList<>();
    private final Answers answers;
    private Demand demand = Demand.NONE;

    /** The room that the waiters which have been visited have a claim on. */
    private long claimed;

    WaitQueue(Answers answers) {
        this.answers = answers;
    }

    /** Answers an arrival, or queues it. Those ahead of it need no second look, since nothing has changed for them. */
    void offer(Waiter waiter, Admission admission, long now) {
        int index = waiters.size();
        while (index > 0 && waiters.get(index - 1).priority().compareTo(waiter.priority()) < 0) {
            index--;
        }
        boolean last = index == waiters.size();
        waiters.add(index, waiter);
        int aheadOfShape = waiter.shape().waiting++;
        if (last) {
            visit(new RefusalRule.Position(0, index, aheadOfShape), new RefusalRule(admission));
        } else {
            serve(admission, now, false);
        }
    }

    /**
     * Admits each waiter that fits, and refuses each that should wait no longer.
     *
     * @param onlyFirsts whether to pass over a waiter once one of its shape must wait on, which is enough after a release
     */
    void serve(Admission admission, long now, boolean onlyFirsts) {
        RefusalRule refusals = new RefusalRule(admission);
        Map<Shape, Integer> aheadByShape = new IdentityHashMap<>(4);
        claimed = 0;
        int index = 0;
        while (index < waiters.size()) {
            Waiter waiter = waiters.get(index);
            int aheadOfShape = aheadByShape.getOrDefault(waiter.shape(), 0);
            if (onlyFirsts && aheadOfShape > 0) {
                index++;
            } else if (visit(new RefusalRule.Position(now - waiter.since(), index, aheadOfShape), refusals)) {
                aheadByShape.put(waiter.shape(), aheadOfShape + 1);
                index++;
            }
        }
    }

    /** Decides on one waiter, and returns whether it stays in the queue. */
    private boolean visit(RefusalRule.Position position, RefusalRule refusals) {
        Waiter waiter = waiters.get(position.ahead());
        if (!waiter.done()) {
            decide(waiter, position, refusals);
        }
        if (waiter.done()) {
            remove(position.ahead());
            return false;
        }
        claimed += claim(waiter, position, refusals);
        waiter.markQueued();
        return true;
    }

    private void decide(Waiter waiter, RefusalRule.Position position, RefusalRule refusals) {
        Admission admission = refusals.admission();
        Obstacle obstacle = admission.check(waiter, claimed, refusals.slowStartApplies(waiter, position));
        if (obstacle == Obstacle.NONE || obstacle == Obstacle.HEAP && refusals.overrulesForecast(waiter, position)) {
            answers.admit(waiter);
            return;
        }
        if (obstacle != Obstacle.SLOW_START) {
            waiter.keptOutByMemory(position.waited());
        }
        boolean mustLeave = refusals.mustLeave(waiter, position);
        boolean refused = mustLeave || refusals.refuses(waiter, obstacle, position);
        noteDemand(waiter, obstacle, position.waited(), refused);
        boolean awaitsClearing =
                obstacle == Obstacle.HEAP && admission.capacity().heap().softCacheSuspected();
        if (mustLeave || refused && !awaitsClearing) {
            answers.refuse(waiter, admission.reason(waiter, obstacle));
        }
    }

    /** Returns the room that those behind a waiter must leave for it. An ordinary request's claim lapses, or it could hold up all. */
    private static long claim(Waiter waiter, RefusalRule.Position position, RefusalRule refusals) {
        int inFlight = waiter.shape().inFlight();
        boolean urgent = waiter.priority() == Priority.CRITICAL || !waiter.isRequest();
        boolean entitled = urgent || inFlight == 0 && position.waited() < refusals.patience(waiter);
        if (!entitled || position.aheadOfShape() > 0) {
            return 0;
        }
        AdmissionRule rule = refusals.admission().byEstimate();
        if (!rule.fits(waiter.price(), waiter.priority(), 0, 0)) {
            return 0;
        }
        return rule.required(waiter.price(), waiter.priority(), 0);
    }

    private void noteDemand(Waiter waiter, Obstacle obstacle, long waited, boolean refused) {
        boolean measurable = obstacle == Obstacle.SLOW_START && waiter.price().worthMeasuring();
        if (obstacle == Obstacle.HEAP || measurable) {
            demand = demand.withWait(waited, refused);
        } else if (obstacle == Obstacle.DIRECT) {
            demand = demand.withDirect();
        }
    }

    /** Returns what the work that was kept out since the previous call needs of a collection. */
    Demand takeDemand() {
        Demand taken = demand;
        demand = Demand.NONE;
        return taken;
    }

    void admitAll() {
        claimed = 0;
        while (!waiters.isEmpty()) {
            if (!waiters.get(0).done()) {
                answers.admit(waiters.get(0));
            }
            remove(0);
        }
    }

    private void remove(int index) {
        waiters.remove(index).shape().waiting--;
    }

    int size() {
        return waiters.size();
    }
}
