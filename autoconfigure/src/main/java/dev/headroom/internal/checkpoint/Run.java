package dev.headroom.internal.checkpoint;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A request on its own thread, as its checkpoints see it. The sampler holds it, resumes it or orders it to stop. An order
 * takes effect at the next safe point, and a request that ends before one has not been stopped.
 */
public final class Run {

    /** What {@link #wanted()} returns while it is not paused. */
    public static final long RUNNING = -1;

    /** A pause ends after this many naps if the sampler is silent. They are counted, so a long collection is only one. */
    private static final int MOST_NAPS = 100;

    private static final long NAP = TimeUnit.MILLISECONDS.toNanos(100);

    /** The agent's checkpoints that clean-up may pass after the first throw. One that passes more is growing on. */
    private static final int CLEAN_UP = 20_000;

    /** Walking the stack is slow, so where throwing is barred up to this many of the agent's checkpoints are skipped. */
    private static final int MOST_SKIPPED = 1024;

    /** The checkpoints in a row that a held request may pass in search of a safe point. */
    private static final int SEEKING = 64;

    /** A driver that reads its socket this often without returning is buffering a large result. */
    private static final int BUFFERING = 32;

    private static final AtomicLongFieldUpdater<Run> WANTED = AtomicLongFieldUpdater.newUpdater(Run.class, "wanted");

    private static final AtomicLongFieldUpdater<Run> GRANTED = AtomicLongFieldUpdater.newUpdater(Run.class, "granted");

    private final Thread thread = Thread.currentThread();
    private final @Nullable Run outer = Checkpoint.current();
    private final Checkpoints shared;
    private final Frames frames;
    private final Request request;

    private volatile boolean held;
    private volatile boolean committed;
    private volatile @Nullable StopOrder order;
    private volatile @Nullable StopOrder stoppedBy;

    /** One more than the bytes, so that a new run needs no write. */
    private volatile long wanted;

    /** The size of the array that it was stopped from allocating. */
    private volatile long denied;

    /** The total size of the large arrays that it has been allowed. */
    private volatile long granted;

    // Its own thread's.
    private boolean inside;
    private boolean alarmed;
    private boolean wrote;
    private int skip;
    private int barred;
    private int unsafe;
    private int reads;
    private String frame = "";

    Run(Checkpoints shared, Frames frames, Request request) {
        this.shared = shared;
        this.frames = frames;
        this.request = request;
        Checkpoint.current(this);
    }

    /** Ends its checkpoints. */
    public void leave() {
        Checkpoint.current(outer);
        disarm();
    }

    private void disarm() {
        if (alarmed) {
            alarmed = false;
            Checkpoint.alarm(false);
        }
    }

    void check(long bytes, boolean hooked, @Nullable AutoCloseable socket) {
        boolean large = bytes >= Checkpoint.LARGE;
        if (alarmed && !stopRequested()) {
            disarm();
        }
        if (inside || !stopRequested() && !held && (!large || takeSlack(bytes))) {
            return;
        }
        if (hooked && !large && (socket == null || stopped()) && skip > 0) {
            skip--;
            return;
        }
        inside = true;
        try {
            Frames.Spot spot = frames.here(hooked && !large);
            if (!stopRequested() && mayPause(spot.place(), large)) {
                pause(large ? bytes : 0);
            } else if (!stopRequested() && unsafe > SEEKING) {
                skip = ThreadLocalRandom.current().nextInt(MOST_SKIPPED);
            }
            StopOrder standing = stopped() ? stoppedBy : order;
            if (standing != null) {
                obey(standing, spot, socket);
            }
        } finally {
            inside = false;
        }
    }

    private boolean takeSlack(long bytes) {
        if (!shared.take(bytes)) {
            return false;
        }
        GRANTED.addAndGet(this, bytes);
        return true;
    }

    /** Code in which throwing is barred often holds a lock that others need, so a safe point gets a chance to come. */
    private boolean mayPause(Place place, boolean large) {
        unsafe = place == Place.SAFE ? 0 : unsafe + 1;
        return place == Place.SAFE || place != Place.UNTOUCHABLE && (large || unsafe > SEEKING);
    }

    private void pause(long bytes) {
        wanted = bytes + 1;
        shared.wake();
        for (int naps = 0; wanted != 0 && order == null; naps++) {
            if (naps == MOST_NAPS || thread.isInterrupted()) {
                held = false;
                break;
            }
            LockSupport.parkNanos(this, NAP);
        }
        wanted = 0;
    }

    private void obey(StopOrder standing, Frames.Spot spot, @Nullable AutoCloseable socket) {
        keepArmed();
        if (!stopped() && (committed && !standing.lastResort() || request.handedOff())) {
            order = null;
            skip = MOST_SKIPPED;
        } else if (spot.place() == Place.SAFE) {
            end(standing, spot);
            throw new RequestStopped();
        } else if (spot.place() == Place.DRIVER && socket != null && ++reads >= BUFFERING) {
            end(standing, spot);
            abort(socket);
        } else if (socket == null) {
            // At random, since a fixed stride might always land in the same barred part of a loop.
            skip = ThreadLocalRandom.current().nextInt(Math.min(MOST_SKIPPED, ++barred));
        }
    }

    private void end(StopOrder standing, Frames.Spot spot) {
        if (!stopped()) {
            frame = spot.frame();
            stoppedBy = standing;
            skip = CLEAN_UP;
        }
    }

    /** The driver's read then fails as on a lost connection, which it and the pool know how to handle. */
    private static void abort(AutoCloseable socket) {
        try {
            socket.close();
        } catch (Exception ex) {
            // It is closed all the same.
        }
    }

    private void keepArmed() {
        if (!alarmed) {
            alarmed = true;
            Checkpoint.alarm(true);
        }
    }

    /**
     * Tells that a transaction is about to commit, and vetoes that if the request is stopped.
     *
     * @param writing whether it may have written something
     */
    public void committing(boolean writing) {
        if (stopped()) {
            throw new RequestStopped();
        }
        wrote |= writing;
        committed |= writing && !request.idempotent();
    }

    /** Has it pause at its next checkpoint. */
    public void hold() {
        held = true;
    }

    /** @param bytes what {@link #wanted()} returned, so that a later and larger array is not allowed unseen */
    public void resume(long bytes) {
        if (held) {
            held = false;
        }
        if (bytes != RUNNING && WANTED.compareAndSet(this, bytes + 1, 0)) {
            GRANTED.addAndGet(this, bytes);
            LockSupport.unpark(thread);
        }
    }

    /** Orders it to stop. It must be paused, or this must be its own thread. */
    public void stop(StopOrder given) {
        denied = Math.max(0, wanted());
        order = given;
        if (thread == Thread.currentThread()) {
            keepArmed();
        } else {
            LockSupport.unpark(thread);
        }
    }

    /** Withdraws an order that has not taken effect. */
    public void withdrawOrder() {
        order = null;
    }

    /** Returns the bytes that it waits to allocate, which is 0 at a plain checkpoint, or {@link #RUNNING}. */
    public long wanted() {
        return wanted - 1;
    }

    public boolean paused() {
        return wanted() != RUNNING;
    }

    /** Returns the size of the array that it waits to allocate or is stopped from allocating, or 0. */
    public long requested() {
        return stopRequested() ? denied : Math.max(0, wanted());
    }

    /** Returns the total size of the large arrays that it has been allowed. */
    public long granted() {
        return granted;
    }

    /** Whether it has committed something that repeating it would do twice. */
    public boolean committed() {
        return committed;
    }

    /** Whether it has committed anything that may be a write. For its own thread. */
    public boolean wrote() {
        return wrote;
    }

    /** Whether it is stopped, or will be at the next safe point. */
    public boolean stopRequested() {
        return order != null || stopped();
    }

    public boolean stopped() {
        return stoppedBy != null;
    }

    /** Returns the order that stopped it, if one has. */
    public @Nullable StopOrder stoppedBy() {
        return stoppedBy;
    }

    /** Returns the application's frame in which it was stopped, or nothing. For its own thread. */
    public String frame() {
        return frame;
    }

    /** What a run must know of its request. It is asked seldom, and on the request's own thread. */
    public interface Request {
        /** Whether it has given work to another thread, so that it can no longer be stopped. */
        boolean handedOff();

        boolean idempotent();
    }
}
