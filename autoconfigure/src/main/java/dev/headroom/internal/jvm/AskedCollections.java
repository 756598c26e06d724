package dev.headroom.internal.jvm;

import static dev.headroom.internal.jvm.Filler.CHUNK;

import dev.headroom.internal.Background;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs the collections that the guard asks for, on a thread of their own so that readings go on meanwhile. */
final class AskedCollections {

    private final CollectorWatch watch;
    private final Filler chunks;
    private final GcLocker locker;

    /** Whether asking would start only G1's marking, which frees no region that has a live object in it. */
    private final boolean onlyMarks;

    private final LongSupplier used;
    private final Runnable onEnd;
    private final ExecutorService executor = Background.executor("collector");
    private final AtomicReference<@Nullable Result> result = new AtomicReference<>();

    private volatile boolean busy;
    private volatile boolean filling;
    private volatile long filled;

    /** Filler that is still in the heap, and must not read as live data. */
    private long deadFiller;

    /** @param collectors the names of the JVM's collectors */
    AskedCollections(CollectorWatch watch, String collectors, LongSupplier used, Runnable onEnd) {
        this.watch = watch;
        this.chunks = new Filler(collectors, Runtime.version().feature());
        this.locker = new GcLocker(collectors, Runtime.version().feature());
        this.onlyMarks = collectors.contains("G1") && Hotspot.isOn("ExplicitGCInvokesConcurrent");
        this.used = used;
        this.onEnd = onEnd;
    }

    /** Runs a task on the same thread, before the collections that are asked for later. */
    void prepare(Runnable task) {
        executor.execute(task);
    }

    void start(GcRequest request) {
        executor.execute(() -> {
            long start = System.nanoTime();
            long paused = watch.pauseNanos();
            busy = true;
            GcKind kind = GcKind.NONE;
            deadFiller = 0;
            try {
                kind = request.clearSoft() ? clearSoftReferences(request) : collect(request);
            } catch (RuntimeException | VirtualMachineError ex) {
                // Reported as a collection that did not run.
            } finally {
                end(kind, start, paused);
            }
        });
    }

    private void end(GcKind kind, long start, long paused) {
        busy = false;
        try {
            result.set(new Result(
                    kind,
                    Math.max(0, used.getAsLong() - deadFiller),
                    Math.max(1, System.nanoTime() - start),
                    watch.pauseNanos() - paused));
        } finally {
            filling = false;
            onEnd.run();
        }
    }

    private GcKind collect(GcRequest request) {
        if (GcLocker.insist(this::explicitly)) {
            return GcKind.FULL;
        }
        // Only allocation starts a collection on this JVM. That is cheap only when the heap is nearly full.
        return used.getAsLong() > Runtime.getRuntime().maxMemory() * 0.7 ? clearSoftReferences(request) : GcKind.NONE;
    }

    private boolean explicitly() {
        long before = watch.count();
        if (onlyMarks) {
            Hotspot.collectByHistogram();
            return watch.count() != before;
        }
        System.gc();
        if (watch.count() == before) {
            Hotspot.collectByCommand();
        }
        return watch.count() != before;
    }

    /**
     * No call makes a JVM clear soft references, but it must clear them all before it throws an OutOfMemoryError. So
     * this fills what is free with chunks that are only softly held, until the JVM clears the first of them.
     */
    private GcKind clearSoftReferences(GcRequest request) {
        if (!request.mayFillHeap() || locker.busy()) {
            return GcKind.NONE;
        }
        filling = true;
        long max = Runtime.getRuntime().maxMemory();
        long enough = Math.min(request.resting(), used.getAsLong()) - max / 10;
        List<SoftReference<Object>> filler = new ArrayList<>();
        do {
            filler.add(new SoftReference<>(chunks.chunk(max - used.getAsLong())));
            filled += CHUNK;
            // The JVM clears the oldest first, and that may free enough while the rest of the cache stays.
            if (filler.size() % 16 == 0 && used.getAsLong() - (long) CHUNK * filler.size() < enough) {
                break;
            }
        } while (!filler.get(0).refersTo(null)
                && filler.size() < max / CHUNK
                && !Thread.currentThread().isInterrupted());
        long left =
                CHUNK * filler.stream().filter(chunk -> !chunk.refersTo(null)).count();
        filler.forEach(SoftReference::clear);
        if (used.getAsLong() - left < enough) {
            deadFiller = left;
        } else {
            GcLocker.insist(this::explicitly);
        }
        return GcKind.SOFT;
    }

    /** Whether one is under way. A concurrent one can take so long that the guard asks again. */
    boolean busy() {
        return busy;
    }

    /** Whether filler makes the heap look fuller than the application has made it. */
    boolean filling() {
        return filling;
    }

    /** Returns the bytes of filler ever allocated. */
    long filled() {
        return filled;
    }

    /** Returns the end of a collection, once. */
    @Nullable
    Result take() {
        return result.getAndSet(null);
    }

    void stop() {
        Background.stop(executor);
    }

    record Result(GcKind kind, long after, long nanos, long pauseNanos) {}
}
