package dev.headroom.internal.simulation;

import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.Usage;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;

/** A generational heap and a clock. Young collections promote what is live, so the old generation gathers garbage. */
final class SimulatedHeap implements Readings {

    static final long MB = 1 << 20;

    final long max;
    long now;
    long resting;
    long held;
    long soft;
    long collectionNanos = 30_000_000;
    long clearingNanos;
    long askedNanos;
    int asked;
    int collections;
    int softAsked;
    boolean overflowed;

    /** The room that a byte takes of what requests hold. */
    double rounding = 1;

    /** What the server allocates for a request outside the filter. */
    long perRequest;

    /** Above 0, collections run beside the application for so long, as ZGC's do, and minor ones promote garbage. */
    long cycleNanos;

    /** How much garbage can settle where no collection removes it, as on Shenandoah, and how much has. */
    long drift;

    long settled;

    /** Whether every other total of allocation is stale. */
    boolean late;

    /** True stands for a JVM that cannot risk clearing soft references. */
    boolean compressing;

    /** False stands for a JVM that has no running total of allocation. */
    boolean totalled = true;

    /** False stands for virtual threads, which have no counter. */
    boolean counting;

    final RequestThreads threads = new RequestThreads();

    private final Map<Thread, Long> counters = new WeakHashMap<>();
    private final Thread listener = new Thread();
    private long oldGarbage;
    private long young;
    private long eden;
    private long allocatedEver;
    private GcKind depth = GcKind.NONE;
    private long after;
    private long took;
    private GcKind pending = GcKind.NONE;
    private Cycle cycle;
    private long allocatedMeanwhile;
    private long total;
    private int readings;
    private final TreeMap<Long, Long> expiring = new TreeMap<>();

    SimulatedHeap(long max, long resting) {
        this.max = max;
        this.resting = resting;
        // An application has had young collections by the time that it has started.
        collected(GcKind.PARTIAL);
    }

    long live() {
        return resting + held + soft;
    }

    long used() {
        return live() + oldGarbage + young + settled;
    }

    /** Makes room for bytes that the caller then adds to what is live. */
    void allocate(long bytes) {
        allocate(bytes, bytes);
    }

    void allocate(long counted, long bytes) {
        allocatedEver += counted;
        eden += bytes;
        if (cycle == null && (eden > max / 4 || eden > max / 20 && used() > max * 0.9)) {
            eden = bytes;
            if (cycleNanos > 0) {
                begin(oldGarbage > max / 4 ? GcKind.FULL : GcKind.PARTIAL, false);
            } else {
                collectYoung();
            }
        }
        if (used() + bytes > max) {
            full(GcKind.FULL);
        }
        if (used() + bytes > max) {
            soft = 0;
            full(GcKind.FULL);
        }
        overflowed |= used() + bytes > max;
    }

    void collectYoung() {
        young = 0;
        collected(GcKind.PARTIAL);
    }

    void beginMinorCycle() {
        begin(GcKind.PARTIAL, false);
    }

    void collectFully() {
        full(GcKind.FULL);
    }

    /** Keeps bytes that are already allocated, for ever if the time is 0. */
    void rest(long bytes, long nanos) {
        resting += bytes;
        expiring.merge(now + nanos, nanos > 0 ? bytes : 0, Long::sum);
    }

    /** Lets go of what has expired, and ends the cycle that is due. */
    void tick() {
        while (!expiring.isEmpty() && expiring.firstKey() <= now) {
            long bytes = expiring.pollFirstEntry().getValue();
            resting -= bytes;
            drop(bytes);
        }
        if (cycle != null && now - cycle.began >= cycleNanos) {
            young -= cycle.young;
            oldGarbage += cycle.depth == GcKind.FULL ? -cycle.old : cycle.young / 8;
            collected(cycle.asked ? cycle.depth : GcKind.PARTIAL);
            allocatedMeanwhile = allocatedEver - cycle.allocatedEver;
            took = cycle.asked ? cycleNanos : 0;
            cycle = null;
        }
    }

    private void begin(GcKind how, boolean wasAsked) {
        cycle = new Cycle(how, wasAsked, now, young, oldGarbage, allocatedEver);
    }

    void garbage(long bytes) {
        allocate(bytes);
        young += bytes;
    }

    /** Counts bytes that are already allocated as a thread's. */
    void count(Thread thread, long bytes) {
        if (counting) {
            counters.merge(thread, bytes, Long::sum);
        }
    }

    /** Makes garbage on a thread that works for no request. */
    void listen(long bytes) {
        garbage(bytes);
        counters.merge(listener, bytes, Long::sum);
    }

    /** Has the next reading follow a full collection. */
    void collectSoon() {
        collect(new GcRequest(false, true, 0));
    }

    boolean asking() {
        return pending != GcKind.NONE;
    }

    /** Lets go of what no collection has promoted. */
    void dropYoung(long bytes) {
        young += bytes;
    }

    void drop(long bytes) {
        oldGarbage += bytes;
    }

    private void full(GcKind how) {
        took = cycle != null && cycle.asked ? now - cycle.began + 1 : took;
        cycle = null;
        allocatedMeanwhile = 0;
        young = 0;
        eden = 0;
        oldGarbage = 0;
        collected(how);
    }

    private void collected(GcKind how) {
        collections++;
        depth = how;
        after = used();
    }

    @Override
    public Reading read() {
        if (pending == GcKind.FULL && cycleNanos > 0) {
            begin(pending, true);
            pending = GcKind.NONE;
        } else if (pending != GcKind.NONE) {
            if (pending != GcKind.SOFT || !compressing) {
                soft = pending == GcKind.SOFT ? 0 : soft;
                full(pending);
            }
            took = collectionNanos + (pending == GcKind.SOFT ? clearingNanos : 0);
            askedNanos += took;
            pending = GcKind.NONE;
        }
        GcEvent sweep = new GcEvent(depth, after, allocatedMeanwhile);
        total = late && readings++ % 2 == 0 ? Math.max(total, allocatedEver - MB) : allocatedEver;
        GcActivity collected = new GcActivity(sweep, 0, took, cycleNanos > 0 ? 0 : took);
        depth = GcKind.NONE;
        took = 0;
        Usage usage = new Usage(max, max, drift, used(), totalled ? total : -1);
        return new Reading(now, usage, max, max, collected, null, null, null);
    }

    @Override
    public long threadAllocated() {
        return threadAllocated(Thread.currentThread());
    }

    @Override
    public long threadAllocated(Thread thread) {
        return counting || thread == listener ? counters.getOrDefault(thread, 0L) : -1;
    }

    @Override
    public void collect(GcRequest request) {
        boolean clearSoft = request.clearSoft();
        asked++;
        softAsked += clearSoft ? 1 : 0;
        pending = clearSoft ? GcKind.SOFT : GcKind.FULL;
    }

    /** A concurrent collection, which frees only what was garbage when it began. */
    private record Cycle(GcKind depth, boolean asked, long began, long young, long old, long allocatedEver) {}
}
