package dev.headroom.internal.jvm;

import java.lang.management.MemoryPoolMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import javax.management.ListenerNotFoundException;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;

/**
 * Has the JVM notify when a long-lived pool passes a threshold. A pool has one threshold of each kind for the whole JVM,
 * so one that is already set is left alone. A notification only brings the next reading forward: the limit holds by
 * polling without it.
 */
final class PoolThresholds implements AutoCloseable {

    /** The highest share of a pool at which to notify, since a pool that is quite full has already overflowed. */
    private static final double HIGHEST = 0.95;

    private final List<Runnable> undo = new ArrayList<>();

    PoolThresholds(List<MemoryPoolMXBean> pools, Object memoryBean, long heapMax, long threshold, Runnable trigger) {
        for (MemoryPoolMXBean pool : pools) {
            long bytes = Math.max(1, Math.min(threshold, (long) (HeapPools.max(pool, heapMax) * HIGHEST)));
            claim(pool::getUsageThreshold, pool::setUsageThreshold, bytes);
            if (pool.isCollectionUsageThresholdSupported()) {
                claim(pool::getCollectionUsageThreshold, pool::setCollectionUsageThreshold, bytes);
            }
        }
        if (memoryBean instanceof NotificationEmitter emitter) {
            NotificationListener listener = (notification, handback) -> trigger.run();
            emitter.addNotificationListener(listener, null, null);
            undo.add(() -> remove(emitter, listener));
        }
    }

    private void claim(LongSupplier current, LongConsumer setter, long bytes) {
        if (current.getAsLong() != 0) {
            return;
        }
        setter.accept(bytes);
        undo.add(() -> {
            if (current.getAsLong() == bytes) {
                setter.accept(0);
            }
        });
    }

    private static void remove(NotificationEmitter emitter, NotificationListener listener) {
        try {
            emitter.removeNotificationListener(listener);
        } catch (ListenerNotFoundException ex) {
            // Already gone, which is what was wanted.
        }
    }

    @Override
    public void close() {
        undo.forEach(Runnable::run);
        undo.clear();
    }
}
