package dev.headroom.internal.jvm;

import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The layout of the heap: which pools hold long-lived data, and how much of the heap such data can fill. */
final class HeapPools {

    private final List<MemoryPoolMXBean> all;
    private final List<MemoryPoolMXBean> longLived;
    private final Set<String> names;

    HeapPools(List<MemoryPoolMXBean> pools) {
        this.all =
                pools.stream().filter(pool -> pool.getType() == MemoryType.HEAP).toList();
        this.names = all.stream().map(MemoryPoolMXBean::getName).collect(Collectors.toUnmodifiableSet());
        // Eden and survivor spaces offer no usage threshold, whatever they are called. The young generations of ZGC
        // and Shenandoah do.
        this.longLived = all.stream()
                .filter(pool ->
                        pool.isUsageThresholdSupported() && !pool.getName().contains("Young"))
                .toList();
    }

    List<MemoryPoolMXBean> longLived() {
        return longLived;
    }

    Set<String> names() {
        return names;
    }

    /** A pool may report no maximum, and each of several may report the whole heap. */
    long longLivedMax(long heapMax) {
        return Math.min(
                heapMax,
                longLived.stream().mapToLong(pool -> max(pool, heapMax)).sum());
    }

    /**
     * Live data fills the old generation and eden, but never a survivor space. Parallel may grow each of its two
     * survivor spaces to a third of the young generation, at the cost of eden.
     */
    long ceiling(long heapMax, long reservedHeap) {
        if (!names.contains("PS Old Gen")) {
            return heapMax;
        }
        long old = longLivedMax(heapMax);
        return Math.min(heapMax, old + (Math.max(heapMax, reservedHeap) - old) / 3);
    }

    static long max(MemoryPoolMXBean pool, long heapMax) {
        MemoryUsage usage = pool.getUsage();
        return usage == null || usage.getMax() <= 0 ? heapMax : usage.getMax();
    }
}
