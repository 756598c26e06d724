package dev.headroom.internal.sampler;

import dev.headroom.internal.cost.LeakProbation;
import dev.headroom.internal.cost.SharedAllocation;
import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.cost.WorkInFlight;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.RestingMemory;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.report.LeakSuspects;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/** Divides the heap between resting memory and the work in flight, at each reading. */
final class Accounting {

    private final RestingMemory resting = new RestingMemory();
    private final SharedAllocation shared;

    /** Stands for all allocation that belongs to no work in flight, such as that of jobs and of cheap requests. */
    private final LeakProbation background = new LeakProbation();

    private final LeakSuspects suspects = new LeakSuspects();

    /** The probations with allocation still to be judged. A shape that has been evicted drops out by itself. */
    private final Set<LeakProbation> unjudged = Collections.newSetFromMap(new WeakHashMap<>());

    Accounting(Readings readings) {
        this.shared = new SharedAllocation(readings);
    }

    /**
     * @param allocated all allocation since the previous reading
     * @param counted the part of it that the counters of the work in flight show
     * @param ownerless the part of it that is known to belong to no such work
     * @param open how many requests run or wait
     */
    record Allocation(double allocated, double counted, double ownerless, int open) {}

    void update(Reading reading, Tick tick, Traffic traffic, Allocation allocation, Bounds bounds) {
        WorkInFlight work = traffic.work();
        double known = allocation.counted() + allocation.ownerless();
        double unowned =
                allocation.ownerless() + shared.share(allocation.allocated(), known, allocation.open(), work, tick);
        work.models().forEach(model -> model.update(tick));

        GcEvent gc = reading.gc().latest();
        if (gc.happened()) {
            resting.updateFloor(gc, work.mostHeld(), work.held());
            work.measure(gc, resting.floor());
            resting.updateEstimate(gc, work.heldForNow(), work.heldBeforeForNow());
            resting.confirm(gc, work.held());
            judgeLeaks(gc, reading.heap(), bounds.leakLimit());
        }
        long used = reading.heap().used();
        unowned += work.works().mapToDouble(TrackedWork::residentAllocation).sum();
        double settled = work.works()
                .mapToDouble(each -> each.settle(resting.measured()))
                .sum();
        resting.advance(settled + endedWork(traffic, used) + unownedAllocation(unowned, gc, used), used);
    }

    private void judgeLeaks(GcEvent gc, Usage heap, long leakLimit) {
        unjudged.removeIf(probation -> probation.judge(resting.measured(), gc.full(), heap, leakLimit));
        background.judge(resting.measured(), gc.full(), heap, leakLimit);
        suspects.apportion(resting.measured(), heap.max());
    }

    /** Returns what the work that has just ended is assumed to leave behind. */
    private double endedWork(Traffic traffic, long used) {
        double leftBehind = 0;
        for (Map.Entry<Permit, TrackedWork> entry : traffic.permits().entrySet()) {
            TrackedWork work = entry.getValue();
            if (!work.ended() || work.resident()) {
                continue;
            }
            Permit permit = entry.getKey();
            LeakProbation probation = work.model().probation();
            probation.add(work.allocated(), work.held(), resting.measured(), used);
            unjudged.add(probation);
            suspects.allocated(permit.shape().route(), work.surelyAllocated());
            suspects.allocatedByNoRoute(work.allocated() - work.surelyAllocated());
            resting.released(work.held());
            // A socket or a stream keeps what it holds after its permit is closed.
            if (permit.detached()) {
                leftBehind += work.held();
            } else if (!permit.stopped()) {
                leftBehind += work.leftBehind();
            }
        }
        return leftBehind;
    }

    /** Returns what the allocation that no work owns is assumed to leave behind. */
    private double unownedAllocation(double bytes, GcEvent gc, long used) {
        background.add(bytes, bytes, resting.measured(), resting.measured());
        suspects.allocatedByNoRoute(bytes);
        // A collection has counted only what was allocated before it began, and the next one may be far off.
        double uncounted = gc.happened() ? Math.min(bytes, Math.max(0, used - gc.live())) : bytes;
        return background.shareLeft() * uncounted;
    }

    RestingMemory resting() {
        return resting;
    }

    LeakSuspects suspects() {
        return suspects;
    }
}
