package dev.headroom.internal.jvm;

import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The layout of the heap: which pools hold long-lived data, and how much of the heap such data can fill. */
final class HeapPools {

    private static final long KB = 1024;

    /** The share of a small Shenandoah heap that is in use at its limit. */
    private static final double FULLEST = 0.75;

    private final List<MemoryPoolMXBean> longLived;
    private final Set<String> names;
    private final boolean shenandoah;
    private final boolean zgc;

    HeapPools(List<MemoryPoolMXBean> pools) {
        List<MemoryPoolMXBean> all =
                pools.stream().filter(pool -> pool.getType() == MemoryType.HEAP).toList();
        this.names = all.stream().map(MemoryPoolMXBean::getName).collect(Collectors.toUnmodifiableSet());
        this.shenandoah = names.stream().anyMatch(name -> name.startsWith("Shenandoah"));
        this.zgc = names.stream().anyMatch(name -> name.startsWith("Z"));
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

    /** Returns what live data can fill, which on some collectors is well under what the JVM reports as its maximum. */
    long ceiling(long heapMax, long reservedHeap) {
        if (names.contains("PS Old Gen")) {
            // Parallel may grow each survivor space, where live data cannot stay, to a third of the young generation.
            long old = longLivedMax(heapMax);
            return Math.min(heapMax, old + (Math.max(heapMax, reservedHeap) - old) / 3);
        }
        if (shenandoah) {
            // It keeps 5% to evacuate into.
            return (long) (0.95 * (heapMax - regionEnds(heapMax)));
        }
        // ZGC needs a few free pages of 2 MB to allocate and relocate at all.
        return zgc ? heapMax - Math.min(heapMax / 8, 12 * KB * KB) : heapMax;
    }

    /** Returns by how much what collections leave may rise though nothing more is live. */
    long drift(long heapMax) {
        if (shenandoah) {
            // Garbage settles in the ends of its regions, and is too little there to be worth collecting.
            return (long) (FULLEST * regionEnds(heapMax));
        }
        // ZGC counts whole pages of 2 MB, and the same data takes several more after one cycle than after another.
        return zgc ? Math.min(heapMax / 16, 16 * KB * KB) : 0;
    }

    /** Returns the most that lies in ends of regions which are too short for a buffer. Shenandoah counts it as free. */
    private static long regionEnds(long heapMax) {
        return Math.min(heapMax / (256 * KB), 2048) * 32 * KB;
    }

    static long max(MemoryPoolMXBean pool, long heapMax) {
        MemoryUsage usage = pool.getUsage();
        return usage == null || usage.getMax() <= 0 ? heapMax : usage.getMax();
    }
}
