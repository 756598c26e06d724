package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;

import com.sun.management.GcInfo;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.reading.GcActivity;
import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.GcRequest;
import dev.headroom.internal.reading.Reading;
import dev.headroom.testing.FakeReadings;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JvmReadingsTest {

    private static final long GB = 1L << 30;

    @TempDir
    Path root;

    private static MemoryPoolMXBean pool(String name, long max, boolean threshold) {
        MemoryPoolMXBean pool = mock();
        given(pool.getName()).willReturn(name);
        given(pool.getType()).willReturn(name.contains("Code") ? MemoryType.NON_HEAP : MemoryType.HEAP);
        given(pool.getUsage()).willReturn(new MemoryUsage(0, 0, 0, max));
        given(pool.isUsageThresholdSupported()).willReturn(threshold);
        return pool;
    }

    private static GarbageCollectorMXBean collector(String name) {
        GarbageCollectorMXBean collector = mock();
        given(collector.getName()).willReturn(name);
        return collector;
    }

    private static MemoryPoolMXBean realPool() {
        return new HeapPools(ManagementFactory.getMemoryPoolMXBeans())
                .longLived()
                .get(0);
    }

    @Test
    void poolsWithNoMaximumOrTheWholeHeapEachGiveTheRightTotal() {
        assertThat(new HeapPools(List.of(pool("tenured", -1, true))).longLivedMax(8 * GB))
                .isEqualTo(8 * GB);
        assertThat(new HeapPools(List.of(
                                pool("ZGC Young Generation", 8 * GB, true), pool("ZGC Old Generation", 8 * GB, true)))
                        .longLivedMax(8 * GB))
                .isEqualTo(8 * GB);
        assertThat(new HeapPools(List.of(
                                pool("nursery-allocate", GB, false),
                                pool("tenured-SOA", 3 * GB, true),
                                pool("tenured-LOA", GB, true)))
                        .longLivedMax(8 * GB))
                .isEqualTo(4 * GB);
    }

    @Test
    void zgcDriftsByAFewPagesAndG1NotAtAll() {
        HeapPools zgc = new HeapPools(List.of(pool("ZGC Old Generation", 8 * GB, true)));

        assertThat(zgc.drift(GB / 8)).isEqualTo(8 << 20);
        assertThat(zgc.drift(8 * GB)).isEqualTo(16 << 20);
        assertThat(new HeapPools(List.of(pool("G1 Old Gen", GB, true))).drift(GB))
                .isZero();
    }

    @Test
    void theCodeCacheIsNoLongLivedPool() {
        assertThat(new HeapPools(List.of(pool("CodeHeap 'non-nmethods'", GB, true))).longLived())
                .isEmpty();
    }

    @Test
    void withNoPoolsAndNoCollectorsItStillReadsTheHeap() {
        JvmReadings readings = new JvmReadings(List.of(), List.of(), root);
        readings.watch(GB, () -> {});
        Reading reading = readings.read();
        readings.unwatch();

        assertThat(reading.heap().used()).isBetween(1L, reading.heap().max());
        assertThat(reading.poolMax()).isZero();
        assertThat(Heap.poolLimit(reading, FakeReadings.defaults()))
                .isEqualTo(reading.heap().max());
    }

    @Test
    void pausesOfAConcurrentCollectorAreNoCollectionsAndItsCyclesAreNoPauses() {
        GarbageCollectorMXBean pauses = collector("ZGC Pauses");
        GarbageCollectorMXBean cycles = collector("ZGC Cycles");
        CollectorWatch watch = new CollectorWatch(List.of(pauses, cycles), Set.of());

        given(pauses.getCollectionCount()).willReturn(3L);
        given(pauses.getCollectionTime()).willReturn(1L);
        assertThat(watch.poll(() -> GB, -1, nanos -> 0).latest().kind()).isEqualTo(GcKind.NONE);

        given(cycles.getCollectionCount()).willReturn(1L);
        given(cycles.getCollectionTime()).willReturn(900L);
        assertThat(watch.poll(() -> GB, -1, nanos -> 0))
                .isEqualTo(new GcActivity(new GcEvent(GcKind.PARTIAL, GB, 0), 1_000_000, 0, 0));
    }

    @Test
    void thePausesOfAnAskedCollectionAreNotTheJvmsOwnEvenBeforeItEnds() {
        Thread reader = Thread.currentThread();
        AtomicLong millis = new AtomicLong();
        CompletableFuture<Long> end = new CompletableFuture<>();
        GarbageCollectorMXBean old = collector("G1 Old Generation");
        given(old.getCollectionTime()).willAnswer(call -> millis.get());
        given(old.getCollectionCount()).willAnswer(call -> {
            if (Thread.currentThread() == reader) {
                return 0L;
            }
            return millis.compareAndSet(0, 3000) ? end.join() : 1L;
        });
        JvmReadings readings = new JvmReadings(List.of(), List.of(old), root);
        readings.watch(GB, () -> {});
        readings.collect(new GcRequest(false, true, 0));
        await().until(() -> millis.get() > 0);
        long paused = readings.read().gc().pauseNanos();
        end.complete(0L);
        readings.unwatch();

        assertThat(paused).isZero();
    }

    @Test
    void aCycleThatWasUnderWayIsNotTheOneThatWasAskedFor() {
        GcInfo run = mock();
        given(run.getDuration()).willReturn(350L);
        given(run.getMemoryUsageAfterGc()).willReturn(Map.of("old", new MemoryUsage(0, GB, GB, GB)));
        com.sun.management.GarbageCollectorMXBean major = mock();
        given(major.getName()).willReturn("ZGC Major Cycles");
        given(major.getLastGcInfo()).willReturn(run);
        given(major.getCollectionCount()).willReturn(0L, 1L, 2L);
        CollectorWatch watch = new CollectorWatch(List.of(major), Set.of("old"));

        assertThat(watch.poll(() -> GB, 230, nanos -> 0).latest().kind()).isEqualTo(GcKind.PARTIAL);
        assertThat(watch.poll(() -> GB, 600, nanos -> 0).latest().kind()).isEqualTo(GcKind.FULL);
    }

    @Test
    void withoutTheFlagDirectBuffersMayTakeAsMuchAsTheHeap() {
        assertThat(new JvmReadings().read().direct().max())
                .isEqualTo(Runtime.getRuntime().maxMemory());
    }

    @Test
    void anotherLibrarysThresholdStaysAndClosingRestoresWhatWasFound() {
        MemoryPoolMXBean pool = realPool();
        pool.setUsageThreshold(123_456_789);
        JvmReadings readings = new JvmReadings();
        try {
            readings.watch(200_000_000, () -> {});
            assertThat(List.of(pool.getUsageThreshold(), pool.getCollectionUsageThreshold()))
                    .containsExactly(123_456_789L, 200_000_000L);
            readings.unwatch();
            assertThat(List.of(pool.getUsageThreshold(), pool.getCollectionUsageThreshold()))
                    .containsExactly(123_456_789L, 0L);
        } finally {
            readings.unwatch();
            pool.setUsageThreshold(0);
        }
    }

    @Test
    void aPoolOverItsThresholdTriggersUntilWatchingEnds() {
        AtomicInteger triggers = new AtomicInteger();
        JvmReadings readings = new JvmReadings();
        readings.watch(1, triggers::incrementAndGet);
        System.gc();
        try {
            await().until(() -> triggers.get() > 0);
        } finally {
            readings.unwatch();
        }
        assertThat(realPool().getUsageThreshold()).isZero();
    }
}
