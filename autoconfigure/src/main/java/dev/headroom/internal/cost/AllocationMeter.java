package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Readings;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts what one unit of work allocates, on the thread that began it and in the tasks that join it. The work writes it, and
 * the sampler reads it.
 */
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

    /** Null until a task joins the work. */
    private volatile @Nullable TaskMeters tasks;

    private boolean enclosed;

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

    /** Counts nothing, because another meter counts the same thread. Call it before the meter is shared. */
    public void leaveToEnclosingWork() {
        enclosed = true;
        directUnchanged = true;
        allocatedAtStop = 0;
    }

    /** Counts the current thread too, until {@link #endTask} is given the meter that this returns. */
    public synchronized AllocationMeter beginTask() {
        TaskMeters all = Objects.requireNonNullElseGet(tasks, TaskMeters::new);
        tasks = all;
        AllocationMeter task = new AllocationMeter(readings);
        all.add(task);
        return task;
    }

    public void endTask(AllocationMeter task) {
        Objects.requireNonNull(tasks).remove(task);
    }

    /** Stops counting. Any thread may call this, and a second call does nothing. */
    public void stop() {
        if (!onThread()) {
            return;
        }
        directUnchanged = workingElsewhere == null && readings.directUsed() == directAtStart;
        allocatedAtStop = readCounter();
    }

    /** Returns what the work has allocated. A thread that has no counter adds nothing. */
    public long allocated() {
        TaskMeters all = tasks;
        return allocatedOnOwnThread() + (all == null ? 0 : all.allocated());
    }

    private long allocatedOnOwnThread() {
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

    /** Whether it may cause allocation that no counter shows, because it has none or waits for some other thread. */
    boolean mayMissAllocation(boolean threadAllocates) {
        if (enclosed) {
            return false;
        }
        TaskMeters all = tasks;
        if (all != null && all.anyRunning()) {
            return !all.counting();
        }
        boolean blocked = !threadAllocates && thread.getState() != Thread.State.RUNNABLE;
        return blocked || !hasCounter();
    }

    /** Whether the work has its result and only waits for a thread to end on, so that it has let go of its memory. */
    boolean finishing() {
        TaskMeters all = tasks;
        if (all != null && all.anyRunning()) {
            return false;
        }
        BooleanSupplier working = workingElsewhere;
        return working != null && !working.getAsBoolean();
    }

    /** Whether the work has ended with as much direct memory in use as when it began. */
    public boolean tookNoDirectMemory() {
        return directUnchanged;
    }
}
