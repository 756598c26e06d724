package dev.headroom.internal.heap;

import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import java.time.Duration;

/**
 * Decides when to ask for a garbage collection. The JVM's own come first: Headroom asks only while requests are kept out
 * or resting memory seems to be over its limit, and then within a {@link GcBudget}.
 */
public final class CollectionPolicy {

    /** The least time between two collections while each may change the picture. */
    private static final long QUICK_GAP = Duration.ofMillis(200).toNanos();

    /** The same once requests are refused, when they only look for relief. */
    private static final long SLOW_GAP = Duration.ofSeconds(1).toNanos();

    /** A guess at how long a collection takes for each live byte, until one has been timed. */
    private static final double NANOS_PER_BYTE = 0.5;

    /** An asked collection whose end has not been reported after this long is taken to be lost. */
    private static final long LOST_AFTER = Duration.ofSeconds(30).toNanos();

    private final GcBudget budget = new GcBudget();
    private final SoftReferencePolicy soft = new SoftReferencePolicy();
    private GcKind running = GcKind.NONE;
    private long sinceAsked = LOST_AFTER;
    private long sinceFull = LOST_AFTER;
    private long overLimitFor;
    private long duration;
    private long directWhenAsked;
    private long askedCount;
    private long askedNanos;

    /** Accounts for the time that has passed, and for a collection that has ended. */
    public void update(Reading reading, long elapsed, HeapFigures heap) {
        GcActivity gc = reading.gc();
        budget.advance(elapsed);
        soft.advance(elapsed);
        sinceAsked += elapsed;
        sinceFull = gc.latest().full() ? 0 : sinceFull + elapsed;
        overLimitFor = heap.seemsOverLimit() ? overLimitFor + elapsed : 0;
        if (gc.askedNanos() > 0) {
            ended(gc, heap);
        } else if (sinceAsked > LOST_AFTER) {
            running = GcKind.NONE;
        }
        // The JVM itself calls System.gc() when dead buffers fill direct memory.
        if (!running() && reading.directUsed() < directWhenAsked) {
            budget.refund();
            directWhenAsked = 0;
        }
    }

    private void ended(GcActivity gc, HeapFigures heap) {
        askedNanos += gc.askedNanos();
        // A concurrent collection pauses nobody, so its time counts only while it would run without end.
        long cost = heap.overLimit() ? gc.askedNanos() : gc.askedPauseNanos();
        if (running != GcKind.SOFT) {
            duration = cost;
            budget.charge(cost);
        } else if (gc.latest().kind() == GcKind.SOFT) {
            // A clearing has a back-off of its own. Charging it would delay the collection that shows relief.
            soft.ended(heap.confirmed(), gc.askedPauseNanos(), heap.bounds().max());
        } else {
            soft.postponed();
        }
        running = GcKind.NONE;
    }

    /** Returns the kind of collection that admission needs now. */
    public GcKind needed(Demand demand, HeapFigures heap) {
        boolean refusing = demand.refusing() || heap.overLimit();
        // A pause holds up every request, so it is worth it only once a wait has cost as much.
        long worthwhile = Math.max(QUICK_GAP / 2, duration > 0 ? duration : (long) (NANOS_PER_BYTE * heap.measured()));
        boolean waited = Math.max(demand.longestWait(), overLimitFor) >= worthwhile;
        if (running() || !(refusing || waited || demand.direct())) {
            return GcKind.NONE;
        }
        if (refusing && sinceFull < SLOW_GAP && softCacheSuspected(heap)) {
            return GcKind.SOFT;
        }
        if (soft.helpful() && heap.mayFill() && heap.nearLimit()) {
            return GcKind.SOFT;
        }
        boolean freedNoBuffers = directWhenAsked > 0;
        boolean settled = demand.direct() ? freedNoBuffers : refusing && !heap.doubtful();
        if (Math.min(sinceFull, sinceAsked) < (settled ? SLOW_GAP : QUICK_GAP)) {
            return GcKind.NONE;
        }
        // A heap that full is about to get one of the JVM's own, and until then even cheap requests would wait.
        boolean dueAnyway = heap.doubtful() && heap.estimate() > heap.bounds().limit();
        return budget.available() || dueAnyway ? GcKind.FULL : GcKind.NONE;
    }

    /**
     * Notes that a collection is asked for, and returns what to ask.
     *
     * @param directUsed the direct memory in use if it is asked for to free that, and otherwise 0
     */
    public GcRequest ask(GcKind kind, HeapFigures heap, long directUsed) {
        if (kind == GcKind.SOFT) {
            soft.refilled();
        }
        boolean clearSoft = kind == GcKind.SOFT && soft.worthTrying();
        running = clearSoft ? GcKind.SOFT : GcKind.FULL;
        sinceAsked = 0;
        directWhenAsked = directUsed;
        askedCount++;
        return new GcRequest(clearSoft, heap.mayFill(), clearSoft ? soft.begin(heap.confirmed()) : heap.estimate());
    }

    /** Notes that the collection which was asked for could not be started. */
    public void failedToStart() {
        running = GcKind.NONE;
    }

    /** Whether soft references must be cleared before resting memory is believed. */
    public boolean softCacheSuspected(HeapFigures heap) {
        return mayClearSoft(heap) && heap.confirmed() > heap.bounds().max() / 2;
    }

    public boolean mayClearSoft(HeapFigures heap) {
        return heap.mayFill() && soft.worthTrying();
    }

    /** Returns for how long a full collection's figure stands: until the budget will have allowed another. */
    public long validity() {
        return 2 * SLOW_GAP + (long) (duration / GcBudget.SHARE);
    }

    public boolean running() {
        return running != GcKind.NONE;
    }

    public long askedCount() {
        return askedCount;
    }

    public long askedNanos() {
        return askedNanos;
    }
}
