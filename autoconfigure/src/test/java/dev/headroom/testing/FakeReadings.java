package dev.headroom.testing;

import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;

/** Readings that a test sets by hand. Each one follows a full collection, unless the test says otherwise. */
public final class FakeReadings implements Readings {

    public static final long MB = 1 << 20;
    public static final long MAX = 1000 * MB;

    public volatile long max = MAX;
    public volatile long live = 100 * MB;
    public volatile Usage direct = Usage.of(100 * MB, 0);
    public volatile SystemMemory system;
    public volatile Usage metaspace;
    public volatile long pauseNanos;

    /** The counter of every thread. */
    public volatile long allocated;

    public volatile List<Thread> threads = List.of();
    public volatile GcKind unasked = GcKind.FULL;
    public volatile Runnable beforeReading = () -> {};

    private final LongSupplier clock;
    private GcKind asked = GcKind.NONE;

    public FakeReadings() {
        this(System::nanoTime);
    }

    public FakeReadings(LongSupplier clock) {
        this.clock = clock;
    }

    public static Limits defaults() {
        return limits(Mode.ENFORCE, true);
    }

    public static Limits limits(Mode mode, boolean askForCollections) {
        return new Limits(
                mode, Amount.ofShare(0.15), null, Amount.ofShare(0.1), null, Set.of(), null, askForCollections);
    }

    @Override
    public synchronized Reading read() {
        beforeReading.run();
        long used = live;
        GcActivity collected = new GcActivity(
                new GcEvent(asked == GcKind.NONE ? unasked : asked, used, 0),
                pauseNanos,
                asked == GcKind.NONE ? 0 : 1_000_000,
                0);
        asked = GcKind.NONE;
        return new Reading(
                clock.getAsLong(), new Usage(max, max, 0, used, 0), max, max, collected, direct, system, metaspace);
    }

    @Override
    public long threadAllocated() {
        return allocated;
    }

    @Override
    public long threadAllocated(Thread thread) {
        return allocated;
    }

    @Override
    public List<Thread> platformThreads() {
        return threads;
    }

    @Override
    public long directUsed() {
        return direct.used();
    }

    @Override
    public synchronized void collect(GcRequest request) {
        asked = request.clearSoft() ? GcKind.SOFT : GcKind.FULL;
    }
}
