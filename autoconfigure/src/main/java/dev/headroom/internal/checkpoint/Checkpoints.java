package dev.headroom.internal.checkpoint;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What the running requests of one guard share: the room for large allocations, and the record of stops. */
public final class Checkpoints {

    private final AtomicLong slack = new AtomicLong(Long.MAX_VALUE);
    private final Stops stops = new Stops();
    private final Runnable wake;
    private volatile @Nullable Frames frames;

    // The sampler's.
    private long published = Long.MAX_VALUE;
    private boolean armed;

    /** @param wake brings the next reading forward */
    public Checkpoints(Runnable wake) {
        this.wake = wake;
    }

    /**
     * Lets requests be paused and stopped from now on.
     *
     * @param entry the class that starts each request, below which a stack is the server's
     * @param packages those of the application's own code
     */
    public void enable(Class<?> entry, List<String> packages) {
        Frames made = new Frames(entry, packages);
        // Nothing may be left to load when a checkpoint is first reached, which may be during the loading of a class.
        made.here(true);
        frames = made;
    }

    public boolean enabled() {
        return frames != null;
    }

    /** Makes this thread's checkpoints those of a request, until {@link Run#leave()}. */
    public @Nullable Run enter(Run.Request request) {
        Frames current = frames;
        return current == null ? null : new Run(this, current, request);
    }

    public Stops stops() {
        return stops;
    }

    /** Returns what large allocations have taken since the slack was last set. They may not show in a reading yet. */
    public long taken() {
        return published - slack.get();
    }

    /**
     * @param bytes what large allocations may take until the next reading
     * @param arm whether some request is to pause
     */
    public void publish(long bytes, boolean arm) {
        published = bytes;
        slack.set(bytes);
        if (arm != armed) {
            armed = arm;
            Checkpoint.alarm(arm);
        }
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
}
