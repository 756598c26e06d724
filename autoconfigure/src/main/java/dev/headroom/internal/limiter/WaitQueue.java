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

    WaitQueue(Answers answers) {
        this.answers = answers;
    }

    void add(Waiter waiter) {
        int index = waiters.size();
        while (index > 0 && waiters.get(index - 1).priority().compareTo(waiter.priority()) < 0) {
            index--;
        }
        waiters.add(index, waiter);
        waiter.shape().waiting++;
    }

    /** Admits each waiter that fits, and refuses each that should wait no longer. */
    void serve(Admission admission, long now) {
        RefusalRule refusals = new RefusalRule(admission);
        Map<Shape, Integer> aheadByShape = new IdentityHashMap<>(4);
        long claimed = 0;
        int index = 0;
        while (index < waiters.size()) {
            Waiter waiter = waiters.get(index);
            int aheadOfShape = aheadByShape.getOrDefault(waiter.shape(), 0);
            RefusalRule.Position position = new RefusalRule.Position(now - waiter.since(), index, aheadOfShape);
            if (!waiter.done()) {
                decide(waiter, position, claimed, refusals);
            }
            if (waiter.done()) {
                remove(index);
                continue;
            }
            claimed += claim(waiter, position, refusals);
            aheadByShape.put(waiter.shape(), aheadOfShape + 1);
            waiter.markQueued();
            index++;
        }
    }

    private void decide(Waiter waiter, RefusalRule.Position position, long claimed, RefusalRule refusals) {
        Admission admission = refusals.admission();
        Obstacle obstacle = admission.check(waiter, claimed, refusals.slowStartApplies(waiter, position));
        if (obstacle == Obstacle.NONE || obstacle == Obstacle.HEAP && refusals.overrulesForecast(waiter, position)) {
            answers.admit(waiter);
            return;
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

    /** Returns the room that those behind a waiter must leave for it. A claim lapses, so that it cannot hold up all. */
    private static long claim(Waiter waiter, RefusalRule.Position position, RefusalRule refusals) {
        int inFlight = waiter.shape().inFlight();
        boolean entitled = inFlight == 0 || waiter.priority() == Priority.CRITICAL || !waiter.isRequest();
        if (!entitled || position.aheadOfShape() > 0 || position.waited() >= refusals.patience(waiter)) {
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
