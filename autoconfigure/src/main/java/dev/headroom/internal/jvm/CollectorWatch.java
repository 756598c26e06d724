package dev.headroom.internal.jvm;

import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import java.lang.management.GarbageCollectorMXBean;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;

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
     * @param allocatedWithin gives what was allocated in the last so many nanoseconds
     */
    GcActivity poll(LongSupplier used, long askedMillis, LongUnaryOperator allocatedWithin) {
        GcEvent event = GcEvent.NONE;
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
            boolean concurrent = bean.getName().endsWith("Cycles");
            boolean asked =
                    concurrent && millis <= askedMillis && !bean.getName().contains("Minor");
            boolean full = FULL.contains(bean.getName()) || asked;
            if (full || event.kind() != GcKind.FULL && end >= latest) {
                long after = run.map(Hotspot.LastRun::after).orElse(Long.MAX_VALUE);
                event = new GcEvent(
                        full ? GcKind.FULL : GcKind.PARTIAL,
                        Math.min(used.getAsLong(), after),
                        concurrent ? allocatedWithin.applyAsLong(TimeUnit.MILLISECONDS.toNanos(millis)) : 0);
                latest = end;
            }
        }
        return new GcActivity(event, pauseNanos(), 0, 0);
    }
}
