package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Readings;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Counts what one unit of work allocates on the thread that began it. The work writes it, and the sampler reads it. */
public final class AllocationMeter {

    private static final long STILL_COUNTING = -1;

    private final Thread thread = Thread.currentThread();
    private final Readings readings;
    private final long allocatedAtStart;
    private final long directAtStart;
    private volatile long allocatedAtStop = STILL_COUNTING;
    private volatile boolean directUnchanged;

    /** Null until the work leaves its thread. */
    private volatile @Nullable BooleanSupplier workingElsewhere;

    public AllocationMeter(Readings readings) {
        this.readings = readings;
        this.allocatedAtStart = readings.threadAllocated();
        this.directAtStart = readings.directUsed();
    }

    /**
     * Stops counting, because the work goes on elsewhere and its thread will do other things.
     *
     * @param stillWorking turns false once the work has its result; it is called on the sampler's thread
     */
    public void leaveThread(BooleanSupplier stillWorking) {
        workingElsewhere = stillWorking;
        stop();
    }

    /** Stops counting. Any thread may call this, and a second call does nothing. */
    public void stop() {
        if (!onThread()) {
            return;
        }
        directUnchanged = workingElsewhere == null && readings.directUsed() == directAtStart;
        allocatedAtStop = readCounter();
    }

    /** Returns what the thread has allocated for the work, which is 0 on a thread that has no counter. */
    public long allocated() {
        if (!onThread()) {
            return allocatedAtStop;
        }
        long running = readCounter();
        // The thread may have moved on to other work while its counter was being read.
        return onThread() ? running : allocatedAtStop;
    }

    private long readCounter() {
        if (allocatedAtStart < 0) {
            return 0;
        }
        long total = Thread.currentThread() == thread ? readings.threadAllocated() : readings.threadAllocated(thread);
        return Math.max(0, total - allocatedAtStart);
    }

    public Thread thread() {
        return thread;
    }

    public boolean onThread() {
        return allocatedAtStop == STILL_COUNTING;
    }

    /** Whether the thread's counter covers the work. It does not on a virtual thread, or once the work has left. */
    public boolean hasCounter() {
        return allocatedAtStart >= 0 && workingElsewhere == null;
    }

    /** Whether the work has its result and only waits for a thread to end on, so that it has let go of its memory. */
    boolean finishing() {
        BooleanSupplier working = workingElsewhere;
        return working != null && !working.getAsBoolean();
    }

    /** Whether the work has ended with as much direct memory in use as when it began. */
    public boolean tookNoDirectMemory() {
        return directUnchanged;
    }
}
