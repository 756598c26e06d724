package dev.headroom.internal.jvm;

import dev.headroom.internal.reading.Collected;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Sweep;
import java.lang.management.GarbageCollectorMXBean;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Finds out what the collectors did between two readings, by polling their counts. It reads the use of all heap pools
 * after the last run, because {@code getCollectionUsage()} of G1's old pool is stale after a young collection.
 */
final class CollectorWatch {

    /** Collectors that stop the application and leave only live data. Any unknown one counts as partial. */
    private static final Set<String> FULL = Set.of("MarkSweepCompact", "PS MarkSweep", "G1 Old Generation", "global");

    private final List<GarbageCollectorMXBean> collecting;
    private final List<GarbageCollectorMXBean> pausing;
    private final List<GarbageCollectorMXBean> answering;
    private final Set<String> pools;
    private final long[] counts;

    /** When generational ZGC last ended a minor cycle. A major one that spans it cannot free what it promoted. */
    private long minorEnd = Long.MIN_VALUE;

    CollectorWatch(List<GarbageCollectorMXBean> beans, Set<String> pools) {
        // ZGC and Shenandoah report "Pauses", which free nothing and carry zeros, beside "Cycles", which are no pauses.
        // "G1 Concurrent GC" stands for the remark and clean-up pauses.
        this.collecting = beans.stream()
                .filter(bean ->
                        !bean.getName().endsWith("Pauses") && !bean.getName().equals("G1 Concurrent GC"))
                .toList();
        this.pausing = beans.stream()
                .filter(bean -> !bean.getName().endsWith("Cycles"))
                .toList();
        // A young collection may run in place of a full one that was dropped, or that a flag has made concurrent.
        List<GarbageCollectorMXBean> compacting = collecting.stream()
                .filter(bean -> FULL.contains(bean.getName()))
                .toList();
        this.answering = compacting.isEmpty() ? collecting : compacting;
        this.pools = pools;
        this.counts = collecting.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .toArray();
    }

    /** Counts the collections of the kinds that asking for one can start. Safe to call from any thread. */
    long count() {
        long count = 0;
        for (GarbageCollectorMXBean bean : answering) {
            count += Math.max(0, bean.getCollectionCount());
        }
        return count;
    }

    /** Safe to call from any thread. */
    long pauseNanos() {
        long millis = 0;
        for (GarbageCollectorMXBean bean : pausing) {
            millis += Math.max(0, bean.getCollectionTime());
        }
        return TimeUnit.MILLISECONDS.toNanos(millis);
    }

    /**
     * @param used reads the heap in use, which stands in where a collector does not say what it left
     * @param askedMillis how long ago the guard asked for a collection, or -1. A concurrent cycle that began since
     *     counts as full, and one of the JVM's own that was under way does not
     * @param calm whether so little was allocated since then that little garbage can have been promoted
     */
    Collected poll(LongSupplier used, long askedMillis, boolean calm) {
        Sweep sweep = Sweep.NONE;
        long latest = -1;
        for (int i = 0; i < counts.length; i++) {
            GarbageCollectorMXBean bean = collecting.get(i);
            long count = bean.getCollectionCount();
            if (count == counts[i]) {
                continue;
            }
            counts[i] = count;
            Optional<Hotspot.LastRun> run = Hotspot.lastRun(bean, pools);
            long end = run.map(Hotspot.LastRun::endMillis).orElse(0L);
            long millis = run.map(Hotspot.LastRun::millis).orElse(0L);
            boolean minor = bean.getName().contains("Minor");
            minorEnd = minor ? end : minorEnd;
            boolean loose = minor || !calm && minorEnd >= end - millis;
            boolean asked = millis <= askedMillis && bean.getName().endsWith("Cycles");
            boolean full = FULL.contains(bean.getName()) || asked && !loose;
            if (full || sweep.depth() != Depth.FULL && end >= latest) {
                long after = run.map(Hotspot.LastRun::after).orElse(Long.MAX_VALUE);
                sweep = new Sweep(
                        full ? Depth.FULL : Depth.PARTIAL,
                        Math.min(used.getAsLong(), after),
                        concurrentNanos(bean.getName(), TimeUnit.MILLISECONDS.toNanos(millis)),
                        loose);
                latest = end;
            }
        }
        return new Collected(sweep, pauseNanos(), 0, 0);
    }

    /** A major cycle of generational ZGC may run two young collections, of which the second frees newer objects. */
    private static long concurrentNanos(String collector, long nanos) {
        return !collector.endsWith("Cycles") ? 0 : collector.contains("Major") ? nanos / 2 : nanos;
    }
}
