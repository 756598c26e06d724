package dev.headroom.internal.checkpoint;

import java.util.function.LongSupplier;

/**
 * Keeps a heap from filling between two readings. The sampler publishes how much may be allocated until the next one, and
 * a checkpoint that finds more waits for it. The JVM's total is slow to read, so it is read only once enough time has
 * passed for the room to be gone.
 */
final class AllocationWatch {

    /** The fastest that a service is taken to allocate, which is 8 GB a second. */
    private static final int BYTES_PER_NANO = 8;

    /** The total is read at most once in the time that this much takes. */
    private static final long LEAST_STEP = 256 << 10;

    /** A wait ends after this many naps if the sampler is silent. They are counted, so a long collection is only one. */
    private static final int MOST_NAPS = 10;

    private static final long NAP_MILLIS = 100;

    private static final long UNLIMITED = Long.MAX_VALUE;

    private final Runnable wake;
    private volatile long limit = UNLIMITED;
    private volatile long nextLook;

    /** Guarded by this. */
    private int readings;

    AllocationWatch(Runnable wake) {
        this.wake = wake;
    }

    /** @param allocated the JVM's total at the reading, or -1 if there is none to watch */
    synchronized void publish(long allocated, long room) {
        limit = allocated < 0 ? UNLIMITED : allocated + room;
        nextLook = System.nanoTime();
        readings++;
        notifyAll();
    }

    /** Whether more has been allocated since the latest reading than there was room for. */
    boolean overdue(LongSupplier allocated) {
        long most = limit;
        if (most == UNLIMITED) {
            return false;
        }
        long now = System.nanoTime();
        if (now - nextLook < 0) {
            return false;
        }
        long left = most - allocated.getAsLong();
        if (left > 0) {
            nextLook = now + Math.max(LEAST_STEP, left) / BYTES_PER_NANO;
        }
        return left <= 0;
    }

    synchronized void awaitReading() {
        int before = readings;
        wake.run();
        try {
            for (int naps = 0; readings == before && naps < MOST_NAPS; naps++) {
                wait(NAP_MILLIS);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            return;
        }
        if (readings == before) {
            limit = UNLIMITED;
        }
    }
}
