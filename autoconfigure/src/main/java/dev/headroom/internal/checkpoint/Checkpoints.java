package dev.headroom.internal.checkpoint;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What the running requests of one guard share: the room for large allocations, and the record of stops. */
public final class Checkpoints {

    private final AtomicLong slack = new AtomicLong(Long.MAX_VALUE);
    private final Stops stops = new Stops();
    private final Runnable wake;
    private final AllocationWatch watch;
    private volatile @Nullable Tools tools;
    private volatile boolean observing;

    // The sampler's.

    private boolean armed;

    /** @param wake brings the next reading forward */
    public Checkpoints(Runnable wake) {
        this.wake = wake;
        this.watch = new AllocationWatch(wake);
    }

    /**
     * Lets requests be paused and stopped from now on.
     *
     * @param allocated returns what the JVM has ever allocated, as a reading counts it
     */
    public void enable(StackInspector inspector, LastResort lastResort, LongSupplier allocated) {
        // A checkpoint may be reached during the loading of a class, so what it needs first is loaded now.
        Source.values();
        allocated.getAsLong();
        tools = new Tools(inspector, lastResort, watch, allocated);
    }

    public boolean enabled() {
        return tools != null;
    }

    /** Makes this thread's checkpoints those of a request, until {@link Run#leave()}. Returns null where none may act. */
    public @Nullable Run enter(Run.Request request) {
        Tools current = tools;
        return current == null || observing ? null : new Run(this, current, request);
    }

    /** While it only observes, requests run with no checkpoints and no wrappers. */
    public void observeOnly(boolean only) {
        observing = only;
    }

    public Stops stops() {
        return stops;
    }

    /**
     * @param bytes what large allocations may take until the next reading
     * @param arm whether some request is to pause
     */
    public void publish(long bytes, boolean arm) {
        slack.set(bytes);
        if (arm != armed) {
            armed = arm;
            Checkpoint.alarm(arm);
        }
    }

    /**
     * Tells that a reading has been acted on, and how much may be allocated before a checkpoint waits for the next.
     *
     * @param allocated what the JVM had ever allocated at that reading, or -1 for no limit
     */
    public void limitAllocation(long allocated, long room) {
        watch.publish(allocated, room);
    }

    boolean take(long bytes) {
        long current;
        do {
            current = slack.get();
        } while (current >= bytes && !slack.compareAndSet(current, current - bytes));
        return current >= bytes;
    }

    void wake() {
        wake.run();
    }

    /** What the strands work with. */
    record Tools(StackInspector inspector, LastResort lastResort, AllocationWatch watch, LongSupplier allocated) {
        boolean overdue() {
            return watch.overdue(allocated);
        }
    }
}
