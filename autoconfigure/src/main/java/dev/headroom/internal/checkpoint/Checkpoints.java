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
    private volatile boolean observing;

    // The sampler's.

    private boolean armed;

    /** @param wake brings the next reading forward */
    public Checkpoints(Runnable wake) {
        this.wake = wake;
    }

    /**
     * Lets requests be paused and stopped from now on.
     *
     * @param packages those of the application's own code
     */
    public void enable(List<String> packages) {
        Frames made = new Frames(packages);
        // Nothing may be left to load when a checkpoint is first reached, which may be during the loading of a class.
        made.here(true);
        frames = made;
    }

    public boolean enabled() {
        return frames != null;
    }

    /** Makes this thread's checkpoints those of a request, until {@link Run#leave()}. Returns null where none may act. */
    public @Nullable Run enter(Run.Request request) {
        Frames current = frames;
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
