package dev.headroom.internal.jvm;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads this JVM and its operating system. */
public final class JvmReadings implements Readings {

    /** Files and non-heap pools cost more to read than the heap, and change more slowly. */
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final Runtime runtime = Runtime.getRuntime();
    private final List<MemoryPoolMXBean> pools;
    private final List<GarbageCollectorMXBean> collectors;
    private final HeapPools heapPools;
    private final CollectorWatch watch;
    private final RegionWaste waste;
    private final SystemMemoryFiles files;
    private final AllocationHistory allocation = new AllocationHistory();
    private final long reservedHeap = Hotspot.option("MaxHeapSize");
    private final long directMax = Hotspot.option("MaxDirectMemorySize");
    private final @Nullable BufferPoolMXBean directPool =
            ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                    .filter(pool -> pool.getName().equals("direct"))
                    .findAny()
                    .orElse(null);

    private @Nullable PoolThresholds thresholds;
    private volatile @Nullable AskedCollections asked;
    private @Nullable Slow slow;
    private long askedPauseNanos;
    private long chosenPauseNanos;
    private long askedAt;

    private boolean asking;
    private boolean reported;

    public JvmReadings() {
        this(ManagementFactory.getMemoryPoolMXBeans(), ManagementFactory.getGarbageCollectorMXBeans(), Path.of("/"));
    }

    JvmReadings(List<MemoryPoolMXBean> pools, List<GarbageCollectorMXBean> collectors, Path root) {
        this.pools = pools;
        this.collectors = collectors;
        this.heapPools = new HeapPools(pools);
        this.watch = new CollectorWatch(collectors, heapPools.names());
        this.files = new SystemMemoryFiles(root);
        this.waste = new RegionWaste(() -> collector().contains("G1") ? Hotspot.vmInfo() : "");
    }

    @Override
    public synchronized Reading read() {
        long now = System.nanoTime();
        long max = runtime.maxMemory();
        long committed = runtime.totalMemory();
        // The container's use must go with the size of the heap, or growth would count twice.
        if (slow == null || now - slow.time > SLOW_NANOS || slow.contained() && committed != slow.committed) {
            slow = new Slow(
                    now,
                    committed,
                    heapPools.ceiling(max, reservedHeap),
                    heapPools.longLivedMax(max),
                    files.read(),
                    metaspace());
        }

        long allocatedEver = allocatedEver();
        allocation.add(now, allocatedEver);
        GcActivity gcActivity = gcActivity();
        long ceiling = Math.min(max, slow.ceiling) - waste.update(gcActivity.latest(), max);
        // Without the flag, direct buffers may take as much as the heap.
        Usage direct =
                directPool == null ? null : Usage.of(directMax > 0 ? directMax : max, directPool.getMemoryUsed());
        return new Reading(
                now,
                new Usage(max, ceiling, heapPools.drift(max), used(), allocatedEver),
                committed,
                slow.poolMax,
                gcActivity,
                direct,
                slow.system,
                slow.metaspace);
    }

    /** Returns a reading that knows no more than the size of the heap. */
    public static Reading bare(long now) {
        return new Reading(
                now,
                Usage.of(Runtime.getRuntime().maxMemory(), 0),
                0,
                0,
                new GcActivity(GcEvent.NONE, 0, 0, 0),
                null,
                null,
                null);
    }

    private boolean filling() {
        AskedCollections collections = asked;
        return collections != null && collections.filling();
    }

    private GcActivity gcActivity() {
        boolean filling = filling();
        AskedCollections.Result result = asked == null ? null : asked.take();

        GcActivity own = watch.poll(
                this::used,
                asking ? NANOSECONDS.toMillis(System.nanoTime() - askedAt) : -1,
                allocation::allocatedWithin);
        filling |= filling();
        GcEvent event = own.latest();
        if (result == null) {
            reported |= event.full();
            // A clearing is many pauses, which must not pass for thrashing until its end tells them apart.
            chosenPauseNanos = asking ? chosenPauseNanos : own.pauseNanos() - askedPauseNanos;
            return new GcActivity(filling ? GcEvent.NONE : event, chosenPauseNanos, 0, 0);
        }
        asking = false;
        askedPauseNanos += result.pauseNanos();
        chosenPauseNanos = own.pauseNanos() - askedPauseNanos;
        return new GcActivity(askedEvent(result, event), chosenPauseNanos, result.nanos(), result.pauseNanos());
    }

    /** The previous reading may have seen the end already. Its figure would not fit the requests in flight now. */
    private GcEvent askedEvent(AskedCollections.Result result, GcEvent own) {
        if (result.kind() == GcKind.NONE || result.kind() == GcKind.FULL && reported) {
            return own;
        }
        return own.kind() == GcKind.NONE
                ? new GcEvent(result.kind(), result.after(), 0)
                : new GcEvent(result.kind(), Math.min(own.usedAfter(), result.after()), own.allocatedMeanwhile());
    }

    /** The heap may be resized between the two calls, which would give a figure that never was. */
    private long used() {
        while (true) {
            long total = runtime.totalMemory();
            long free = runtime.freeMemory();
            if (total == runtime.totalMemory()) {
                return Math.max(0, total - free);
            }
        }
    }

    private @Nullable Usage metaspace() {
        for (MemoryPoolMXBean pool : pools) {
            MemoryUsage usage = pool.getName().equals("Metaspace") ? pool.getUsage() : null;
            if (usage != null && usage.getMax() > 0) {
                return Usage.of(usage.getMax(), usage.getUsed());
            }
        }
        return null;
    }

    @Override
    public long allocatedEver() {
        long total = Hotspot.totalAllocated();
        AskedCollections collections = asked;
        return total < 0 || collections == null ? total : total - collections.filled();
    }

    @Override
    public long threadAllocated() {
        return Hotspot.threadAllocated();
    }

    @Override
    public long threadAllocated(Thread thread) {
        return Hotspot.threadAllocated(thread);
    }

    @Override
    public List<Thread> platformThreads() {
        return PlatformThreads.withoutCarriers();
    }

    @Override
    public long directUsed() {
        return directPool == null ? -1 : directPool.getMemoryUsed();
    }

    @Override
    public synchronized void collect(GcRequest request) {
        if (asked != null && !asked.busy()) {
            askedAt = System.nanoTime();
            reported = false;
            asked.start(request);
            asking = true;
        }
    }

    @Override
    public Map<String, Object> describe() {
        return JvmDescription.of(pools, collectors);
    }

    @Override
    public String collector() {
        return collectors.stream().map(GarbageCollectorMXBean::getName).collect(Collectors.joining(", "));
    }

    @Override
    public synchronized void watch(long poolThreshold, Runnable trigger) {
        if (asked == null) {
            asked = new AskedCollections(watch, collector(), this::used, trigger);
            asked.prepare(waste::warmUp);
        }
        if (thresholds != null) {
            thresholds.close();
        }
        thresholds = new PoolThresholds(
                heapPools.longLived(),
                ManagementFactory.getMemoryMXBean(),
                runtime.maxMemory(),
                poolThreshold,
                trigger);
    }

    @Override
    public synchronized void unwatch() {
        if (thresholds != null) {
            thresholds.close();
            thresholds = null;
        }
        if (asked != null) {
            asked.stop();
            asked = null;
        }
    }

    private record Slow(
            long time,
            long committed,
            long ceiling,
            long poolMax,
            @Nullable SystemMemory system,
            @Nullable Usage metaspace) {

        boolean contained() {
            return system != null && system.container();
        }
    }
}
