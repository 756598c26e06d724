package dev.headroom.internal.admission;

import dev.headroom.internal.reading.Collected;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;

/**
 * A generational heap and a clock. Young collections promote what is live, so the old generation gathers garbage. No
 * thread has a counter, which is the harder case: all allocation must be shared out.
 */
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
    int softAsked;
    boolean overflowed;
    boolean concurrent;

    /** True stands for a JVM that cannot risk clearing soft references. */
    boolean compressing;

    /** False stands for a JVM that has no running total of allocation. */
    boolean totalled = true;

    /** False stands for a collection that was asked for and is slow to end. */
    boolean collecting = true;

    /** The room that a byte takes once the collector has rounded it up. */
    int rounding = 1;

    /** What the one thread has allocated, or -1 to stand for virtual threads. */
    long threadAllocated = -1;

    private long oldGarbage;
    private long young;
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
        allocatedEver += bytes / rounding;
        if (young > max / 4) {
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

    void drop(long bytes) {
        oldGarbage += bytes;
    }

    private void full(Depth how) {
        young = 0;
        oldGarbage = 0;
        collected(how);
    }

    private void collected(Depth how) {
        depth = how;
        after = used();
    }

    @Override
    public Reading read() {
        if (collecting && pending != Depth.NONE) {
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
        return threadAllocated;
    }

    @Override
    public long threadAllocated(Thread thread) {
        return threadAllocated;
    }

    @Override
    public void collect(boolean clearSoft, long thoughtToRest) {
        asked++;
        softAsked += clearSoft ? 1 : 0;
        pending = clearSoft ? Depth.SOFT : Depth.FULL;
    }
}
