package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Collected;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;

/** A generational heap and a clock. Young collections promote what is live, so the old generation gathers garbage. */
final class SimulatedHeap implements Readings {

    static final long MB = 1 << 20;

    final long max;
    long now;
    long resting;
    long held;
    long soft;
    long collectionNanos = 30_000_000;
    long askedNanos;
    int asked;
    int collections;
    int softAsked;
    boolean overflowed;
    boolean concurrent;

    /** True stands for a JVM that cannot risk clearing soft references. */
    boolean compressing;

    /** False stands for a JVM that has no running total of allocation. */
    boolean totalled = true;

    /** False stands for virtual threads, which have no counter. */
    boolean counting;

    private final Map<Thread, Long> counters = new WeakHashMap<>();
    private final Thread listener = new Thread();
    private long oldGarbage;
    private long young;
    private long eden;
    private long allocatedEver;
    private Depth depth = Depth.NONE;
    private long after;
    private long took;
    private Depth pending = Depth.NONE;

    SimulatedHeap(long max, long resting) {
        this.max = max;
        this.resting = resting;
    }

    long live() {
        return resting + held + soft;
    }

    long used() {
        return live() + oldGarbage + young;
    }

    /** Makes room for bytes that the caller then adds to what is live. */
    void allocate(long bytes) {
        allocatedEver += bytes;
        eden += bytes;
        if (eden > max / 4 || eden > max / 20 && used() > max * 0.9) {
            eden = bytes;
            young = 0;
            collected(Depth.PARTIAL);
        }
        if (used() + bytes > max) {
            full(Depth.FULL);
        }
        if (used() + bytes > max) {
            soft = 0;
            full(Depth.FULL);
        }
        overflowed |= used() + bytes > max;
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

    /** Runs a task to its end, on a thread with a counter of its own if threads have counters. */
    void onNewThread(Runnable task) {
        CompletableFuture.runAsync(task, counting ? work -> new Thread(work).start() : Runnable::run)
                .join();
    }

    /** Makes garbage on a thread that works for no request. */
    void listen(long bytes) {
        garbage(bytes);
        counters.merge(listener, bytes, Long::sum);
    }

    @Override
    public List<Thread> threads() {
        return List.of(listener);
    }

    boolean asking() {
        return pending != Depth.NONE;
    }

    /** Lets go of what no collection has promoted. */
    void dropYoung(long bytes) {
        young += bytes;
    }

    void drop(long bytes) {
        oldGarbage += bytes;
    }

    private void full(Depth how) {
        young = 0;
        eden = 0;
        oldGarbage = 0;
        collected(how);
    }

    private void collected(Depth how) {
        collections++;
        depth = how;
        after = used();
    }

    @Override
    public Reading read() {
        if (pending != Depth.NONE) {
            if (pending != Depth.SOFT || !compressing) {
                soft = pending == Depth.SOFT ? 0 : soft;
                full(pending);
            }
            took = collectionNanos;
            askedNanos += took;
            pending = Depth.NONE;
        }
        Collected collected = new Collected(new Sweep(depth, after, concurrent ? 1 : 0), 0, took, took);
        depth = Depth.NONE;
        took = 0;
        Usage usage = new Usage(max, max, used(), totalled ? allocatedEver : -1);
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
    public void collect(boolean clearSoft, long thoughtToRest) {
        asked++;
        softAsked += clearSoft ? 1 : 0;
        pending = clearSoft ? Depth.SOFT : Depth.FULL;
    }
}
