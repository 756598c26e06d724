package dev.headroom.internal.brake;

import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.heap.CollectionPolicy;
import dev.headroom.internal.heap.HeapFigures;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.Reading;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one decider for running requests. Near the end of the heap it pauses them. When even the first in line cannot go on
 * it asks for one collection, and if that shows too little room it stops one request, and waits until that is gone.
 */
public final class Brake {

    /** With this share of the heap come to rest, soft references are cleared before a request is stopped. */
    private static final double SOFT_CACHE = 1 / 8.0;

    private final Map<Permit, Candidate> candidates = new LinkedHashMap<>();
    private final LiveMemory memory = new LiveMemory();
    private final Checkpoints checkpoints;
    private final Pauser pauser;
    private @Nullable Candidate victim;
    private long sinceOrder;

    public Brake(Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        this.pauser = new Pauser(checkpoints);
    }

    /** Returns the collection that it needs before it can decide. */
    public GcKind update(
            Map<Permit, TrackedWork> inFlight,
            Reading reading,
            Tick tick,
            HeapFigures heap,
            Limits limits,
            CollectionPolicy collections) {
        checkpoints.observeOnly(limits.mode() == Mode.OBSERVE);
        if (!checkpoints.enabled()) {
            return GcKind.NONE;
        }
        follow(inFlight);
        sinceOrder += tick.running();
        memory.update(candidates.values(), reading, tick, heap, limits);
        Watermarks marks =
                new Watermarks(heap.bounds().max(), heap.bounds().ceiling(), reading.poolMax(), heldByAllButLargest());
        List<Candidate> line = Pauser.line(candidates.values(), marks);
        if (limits.mode() == Mode.OBSERVE) {
            release(inFlight.keySet());
            observe(line, marks);
            return GcKind.NONE;
        }
        List<Candidate> paused = pauser.update(candidates.values(), line, memory, marks);
        boolean measuring = escalate(marks);
        checkpoints.limitAllocation(reading.heap().allocatedEver(), marks.room(memory.live()));
        forgetVictimIfGone();
        if (measuring && !collections.running()) {
            return GcKind.FULL;
        }
        if (victim != null || paused.isEmpty() || collections.running()) {
            return GcKind.NONE;
        }
        return unblock(line.get(0), paused, marks, limits, collections.mayClearSoft(heap));
    }

    private void follow(Map<Permit, TrackedWork> inFlight) {
        inFlight.forEach((permit, work) -> {
            if (!work.ended()) {
                candidates.computeIfAbsent(permit, key -> new Candidate(permit, work));
            }
        });
        memory.released(candidates.values().stream()
                .filter(Candidate::ended)
                .mapToDouble(Candidate::held)
                .sum());
        candidates.values().removeIf(Candidate::ended);
    }

    private double heldByAllButLargest() {
        DoubleSummaryStatistics held = candidates.values().stream()
                .mapToDouble(candidate -> candidate.held() + candidate.pendingGrant())
                .summaryStatistics();
        return candidates.isEmpty() ? 0 : held.getSum() - held.getMax();
    }

    /** Follows each request that has an order, and returns whether one waits to be measured. */
    private boolean escalate(Watermarks marks) {
        boolean measuring = false;
        for (Candidate candidate : candidates.values()) {
            Escalation escalation = candidate.escalation();
            measuring |= escalation != null && escalation.update(memory, marks);
        }
        return measuring;
    }

    /** Finds a way for the paused requests to go on, by a collection or else by a stop. */
    private GcKind unblock(
            Candidate first, List<Candidate> paused, Watermarks marks, Limits limits, boolean mayClearSoft) {
        double array = first.array();
        if (memory.live() + array <= marks.hard(array)) {
            boolean garbage = paused.stream().anyMatch(candidate -> memory.garbageInTheWay(candidate, marks));
            return garbage ? GcKind.FULL : GcKind.NONE;
        }
        if (memory.proven() + array <= marks.soft(array)) {
            if (!limits.mayCollect()) {
                // Only allocation will bring on a collection.
                paused.get(0).resume();
            }
            return GcKind.FULL;
        }
        if (mayClearSoft && memory.accrued() > SOFT_CACHE * marks.max()) {
            return GcKind.SOFT;
        }
        VictimSelector selector = new VictimSelector(candidates.values(), paused, memory, marks);
        if (selector.isDue(first)) {
            selector.select().ifPresent(candidate -> stop(candidate, marks));
        }
        if (victim == null && selector.longestPause() >= Pauser.PATIENCE) {
            paused.forEach(Candidate::resume);
        }
        return GcKind.NONE;
    }

    private void stop(Candidate candidate, Watermarks marks) {
        Run run = candidate.permit().run();
        if (run != null) {
            victim = candidate;
            sinceOrder = 0;
            candidate.markOrdered(run, memory);
            run.stop(order(candidate, marks));
        }
    }

    private StopOrder order(Candidate candidate, Watermarks marks) {
        return new StopOrder((long) candidate.size(), memory.tooLargeAlone(candidate, marks), candidate.committed());
    }

    /** An order that the request has dropped, or that has found no safe point in all that time, makes way for another. */
    private void forgetVictimIfGone() {
        Candidate awaited = victim;
        Run run = awaited == null ? null : awaited.permit().run();
        if (awaited == null || run == null || awaited.ended()) {
            victim = null;
        } else if (sinceOrder >= Pauser.PATIENCE || !run.stopRequested()) {
            run.withdrawOrder();
            awaited.markEscaped();
            victim = null;
        }
    }

    /** Counts the request that the JVM's own collections show to be running the heap out, once. */
    private void observe(List<Candidate> line, Watermarks marks) {
        boolean counted = victim != null && !victim.ended();
        if (!line.isEmpty() && memory.proven() > marks.hard(0) && !counted) {
            Candidate first = line.get(0);
            victim = first;
            Route route = first.permit().shape().route();
            route.countStop();
            checkpoints.stops().add(route.name(), order(first, marks), "", false);
        }
    }

    /** Whether the next reading should come as soon as can be. */
    public boolean alert() {
        return pauser.alert();
    }

    /** Lets every request go on, whatever it allocates. */
    public void release(Collection<Permit> permits) {
        pauser.release(permits);
    }
}
