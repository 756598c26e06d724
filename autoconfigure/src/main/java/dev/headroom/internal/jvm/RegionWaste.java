package dev.headroom.internal.jvm;

import java.lang.management.GarbageCollectorMXBean;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import javax.management.ListenerNotFoundException;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.jspecify.annotations.Nullable;

/**
 * Finds that G1's heap is full though it seems to have room. An object never spans two regions, so arrays of 256 KB leave
 * a quarter of each 1 MB region empty, and no figure shows that. What does show is one full collection after another with
 * next to nothing allocated between them.
 */
final class RegionWaste implements NotificationListener {

    /** The cause of a full collection that G1 was forced to make, as opposed to one that somebody asked for. */
    private static final String FORCED = "G1 Compaction Pause";

    /** A very large array that does not fit at first causes two, and may then fit after all. */
    private static final int IN_A_ROW = 3;

    /** Allocating less than this share of the heap between two of them is next to nothing. */
    private static final double LITTLE = 1 / 32.0;

    /** For how long the finding stands. The arrays that caused it are soon gone, with the request that held them. */
    private static final long LIFE = TimeUnit.SECONDS.toNanos(2);

    /** A notification can come this long after its collection. */
    private static final long LATENESS = TimeUnit.MILLISECONDS.toNanos(500);

    private final List<NotificationEmitter> emitters;
    private final long max;
    private final LongSupplier used;
    private final LongSupplier allocatedEver;

    // Guarded by this.
    private long allocatedBefore;
    private int inARow;
    private long fullAt = Long.MAX_VALUE;
    private long foundAt;
    private @Nullable Long filledAt;

    RegionWaste(List<GarbageCollectorMXBean> collectors, long max, LongSupplier used, LongSupplier allocatedEver) {
        this.emitters = collectors.stream()
                .filter(bean -> bean.getName().equals("G1 Old Generation") && bean instanceof NotificationEmitter)
                .map(NotificationEmitter.class::cast)
                .toList();
        this.max = max;
        this.used = used;
        this.allocatedEver = allocatedEver;
    }

    void listen() {
        stopListening();
        emitters.forEach(emitter -> emitter.addNotificationListener(this, null, null));
    }

    void stopListening() {
        for (NotificationEmitter emitter : emitters) {
            try {
                emitter.removeNotificationListener(this);
            } catch (ListenerNotFoundException notListening) {
                // There is nothing to undo.
            }
        }
    }

    @Override
    public void handleNotification(Notification notification, @Nullable Object handback) {
        if (notification.getUserData() instanceof CompositeData data && FORCED.equals(data.get("gcCause"))) {
            forcedCollection(System.nanoTime());
        }
    }

    /** Notes that Headroom's own filler is forcing collections, which say nothing of what the application can fill. */
    synchronized void filling(long now) {
        filledAt = now;
        inARow = 0;
        fullAt = Long.MAX_VALUE;
    }

    synchronized void forcedCollection(long now) {
        if (filledAt != null && now - filledAt < LATENESS) {
            return;
        }
        long allocated = allocatedEver.getAsLong();
        inARow = allocated >= 0 && allocated - allocatedBefore < LITTLE * max ? inARow + 1 : 1;
        allocatedBefore = allocated;
        long inUse = used.getAsLong();
        // No size of array wastes more than half. Less in use means that this notification is late.
        if (inARow >= IN_A_ROW && inUse > max / 2) {
            fullAt = inUse;
            foundAt = now;
        }
    }

    /** Returns the use at which the heap has just proved full, or the largest long. */
    synchronized long ceiling(long now) {
        return now - foundAt < LIFE ? fullAt : Long.MAX_VALUE;
    }
}
