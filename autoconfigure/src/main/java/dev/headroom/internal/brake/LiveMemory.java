package dev.headroom.internal.brake;

import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.heap.HeapFigures;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.Reading;
import java.time.Duration;
import java.util.Collection;

/** What is live in the heap between collections: resting memory, what requests hold, and the arrays they were allowed. */
final class LiveMemory {

    /** For how long a full collection's figure is proof. After that, requests may have let go of what it found. */
    private static final long PROOF_LIFE = Duration.ofSeconds(2).toNanos();

    /** For this long after a full collection, another would find no more garbage. */
    private static final long JUST_COLLECTED = Duration.ofMillis(200).toNanos();

    /** What the buffers of a client library take in for a request that no longer reads them. The JDK's took 0.8 MB. */
    private static final double IN_TRANSIT = 1 << 20;

    private double resting;
    private double leastResting = Double.MAX_VALUE;
    private double live;
    private double growth;
    private double inTransit;
    private double proven;
    private long used;
    private long sinceProof = PROOF_LIFE;
    private boolean mayCollect;

    void update(Collection<Candidate> candidates, Reading reading, Tick tick, HeapFigures heap, Limits limits) {
        used = reading.heap().used();
        mayCollect = limits.mayCollect();
        growth = 0;
        inTransit = 0;
        double held = 0;
        double pendingGrants = 0;
        for (Candidate candidate : candidates) {
            growth += candidate.update(tick);
            held += candidate.held();
            pendingGrants += candidate.pendingGrant();
            inTransit += candidate.outgrowing() ? IN_TRANSIT : 0;
        }
        // The estimate may include garbage, which must not make the requests seem smaller than they are.
        resting = heap.confirmed();
        leastResting = Math.min(leastResting, heap.estimate());
        double factor = Math.min(1, Math.max(0, used - resting) / Math.max(1, held));
        candidates.forEach(candidate -> candidate.scale(factor));
        suspectResidents(candidates, heap);
        double seen = Math.min(used, heap.estimate() + held);
        live = seen + pendingGrants;

        GcEvent gc = reading.gc().latest();
        sinceProof = limits.believes(gc) ? 0 : sinceProof + tick.running();
        proven = Math.min(seen, limits.believes(gc) ? gc.live() : proven);
    }

    /** Work that has run for long may have caused what rests. It is suspected only while no other work outgrows its route. */
    private static void suspectResidents(Collection<Candidate> candidates, HeapFigures heap) {
        double notable = heap.bounds().cheapReserve();
        boolean otherCause = candidates.stream().anyMatch(each -> each.outgrowing() && each.held() > notable);
        candidates.forEach(each -> each.suspectOf(otherCause ? 0 : heap.measured()));
    }

    /** Notes that requests which held so much have ended. */
    void released(double bytes) {
        proven = Math.max(0, proven - bytes);
    }

    double live() {
        return live;
    }

    long used() {
        return used;
    }

    /** Returns what requests have added to it since the previous reading. */
    double growth() {
        return growth;
    }

    /** Returns what may still flow in for the requests that have outgrown their shapes, once they are paused. */
    double inTransit() {
        return inTransit;
    }

    /** Returns what a recent full collection has shown to be live, of what is still there, or 0. */
    double proven() {
        return sinceProof < PROOF_LIFE ? proven : 0;
    }

    /** Whether that collection ended no longer ago than this. */
    boolean provenWithin(long nanos) {
        return sinceProof < Math.min(nanos, PROOF_LIFE);
    }

    boolean mayCollect() {
        return mayCollect;
    }

    /** Returns what has come to rest since the start, which is the most that soft references can hold. */
    double accrued() {
        return Math.max(0, resting - leastResting);
    }

    /** Whether only garbage is in the way of the array that a request waits to make. */
    boolean garbageInTheWay(Candidate candidate, Watermarks marks) {
        double array = candidate.array();
        boolean mayFindGarbage = mayCollect && sinceProof >= JUST_COLLECTED;
        return mayFindGarbage && marks.garbageInTheWay(array, used) && live + array <= marks.soft(array);
    }

    /**
     * Whether a request is too large by itself, and not just for a heap that something else has filled. It is stopped
     * before it has shown its size, so coming near is enough.
     */
    boolean tooLargeAlone(Candidate candidate, Watermarks marks) {
        double restingBeside = resting - candidate.ofResting();
        return restingBeside + candidate.size() > marks.alone().soft(candidate.array()) - marks.large()
                && candidate.size() > accrued() - candidate.ofResting();
    }
}
