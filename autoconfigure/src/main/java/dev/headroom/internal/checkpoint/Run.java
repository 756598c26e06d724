package dev.headroom.internal.checkpoint;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A request or a job, as its checkpoints see it: the state that the sampler shares with each {@link Strand} that works for
 * it. The sampler holds it, resumes it or orders it to stop. An order takes effect at the next safe point of any strand,
 * and work that ends before one has not been stopped.
 */
public final class Run {

    /** What {@link #wanted()} returns while it is not paused. */
    public static final long RUNNING = -1;

    /** A pause ends after this many naps if the sampler is silent. They are counted, so a long collection is only one. */
    private static final int MOST_NAPS = 100;

    private static final long NAP_MILLIS = 100;

    private static final AtomicLongFieldUpdater<Run> GRANTED = AtomicLongFieldUpdater.newUpdater(Run.class, "granted");

    private static final AtomicIntegerFieldUpdater<Run> STRANDS =
            AtomicIntegerFieldUpdater.newUpdater(Run.class, "strands");

    private final Checkpoints shared;
    private final Checkpoints.Tools tools;
    private final Request request;
    private final Strand first;

    private volatile int strands = 1;
    private volatile boolean held;
    private volatile boolean awaitingReading;
    private volatile boolean alarmed;
    private volatile boolean insisted;
    private volatile boolean wrote;
    private volatile boolean committed;
    private volatile @Nullable StopOrder order;
    private volatile @Nullable StopOrder stoppedBy;
    private volatile @Nullable String frame;

    /** One more than the bytes, so that a new run needs no write. */
    private volatile long wanted;

    /** The size of the array that it was stopped from allocating. */
    private volatile long denied;

    /** The total size of the large arrays that it has been allowed. */
    private volatile long granted;

    // Guarded by this.
    private int resumptions;
    private int orders;

    Run(Checkpoints shared, Checkpoints.Tools tools, Request request) {
        this.shared = shared;
        this.tools = tools;
        this.request = request;
        this.first = new Strand(this, tools);
    }

    /** Ends the checkpoints of the thread that began it, on which this must be called. */
    public void leave() {
        first.leave();
    }

    /** Makes this thread's checkpoints those of this run too, until {@link Strand#leave()}. Other strands may have left. */
    public Strand join() {
        Strand strand = new Strand(this, tools);
        STRANDS.incrementAndGet(this);
        updateAlarm();
        return strand;
    }

    void left() {
        STRANDS.decrementAndGet(this);
        updateAlarm();
    }

    /** Whether any thread works for it, so that a checkpoint can reach it. */
    public boolean attended() {
        return strands > 0;
    }

    /** Keeps the checkpoints armed for as long as some strand has an order to obey. */
    private void updateAlarm() {
        if (!alarmed && !stopRequested()) {
            return;
        }
        synchronized (this) {
            while (alarmed != (stopRequested() && attended())) {
                alarmed = !alarmed;
                Checkpoint.alarm(alarmed);
            }
        }
    }

    boolean takeSlack(long bytes) {
        if (!shared.take(bytes)) {
            return false;
        }
        GRANTED.addAndGet(this, bytes);
        return true;
    }

    /**
     * Waits until it is resumed or given an order, and returns whether it was the latter. The sampler sees one array at a
     * time, so a strand that finds another waiting asks after it. This uses a monitor, because JDK 21 adds a carrier for a
     * virtual thread that waits on one.
     */
    synchronized boolean pause(long bytes) {
        int ordersBefore = orders;
        int askedAt = -1;
        for (int naps = 0; naps < MOST_NAPS; naps++) {
            if (orders != ordersBefore || askedAt >= 0 && askedAt != resumptions) {
                return orders != ordersBefore;
            }
            if (askedAt < 0 && wanted == 0) {
                askedAt = resumptions;
                wanted = bytes + 1;
                shared.wake();
            }
            try {
                wait(NAP_MILLIS);
            } catch (InterruptedException ex) {
                Thread.currentThread().interrupt();
                break;
            }
        }
        held = false;
        if (askedAt == resumptions) {
            endPause();
        }
        return false;
    }

    /** Waits for the next reading, because the room that the latest one gave has been used up. */
    void awaitReading() {
        awaitingReading = true;
        try {
            tools.watch().awaitReading();
        } finally {
            awaitingReading = false;
        }
    }

    /** Whether its thread waits for Headroom, and not for another thread that works for it. */
    public boolean waitsAtCheckpoint() {
        return awaitingReading || paused();
    }

    private void endPause() {
        wanted = 0;
        resumptions++;
        notifyAll();
    }

    boolean held() {
        return held;
    }

    /** Returns the order that a strand must obey, after dropping one that has come too late. */
    @Nullable
    StopOrder standing(Strand strand) {
        if (stopped()) {
            return stoppedBy;
        }
        StopOrder given = order;
        if (given != null && (committed && !given.lastResort() || strand == first && request.handedOff())) {
            withdrawOrder();
            return null;
        }
        return given;
    }

    synchronized void end(StopOrder given, String where) {
        if (!stopped()) {
            frame = where;
            stoppedBy = given;
        }
        insisted = false;
    }

    void noteWrite() {
        wrote = true;
        committed = !request.idempotent();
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
        if (bytes == RUNNING) {
            return;
        }
        synchronized (this) {
            if (wanted() == bytes) {
                GRANTED.addAndGet(this, bytes);
                endPause();
            }
        }
    }

    /** Orders it to stop. */
    public synchronized void stop(StopOrder given) {
        denied = Math.max(0, wanted());
        order = given;
        updateAlarm();
        deliver();
    }

    /** Repeats the order for work that has grown on. It may then be stopped in its clean-up, or in a risky place. */
    public synchronized void insist() {
        insisted = true;
        deliver();
    }

    private void deliver() {
        held = false;
        orders++;
        endPause();
    }

    /** Whether an insistent order has yet to take effect. */
    public boolean insisted() {
        return insisted;
    }

    /** Withdraws an order that has not taken effect. */
    public void withdrawOrder() {
        order = null;
        insisted = insisted && stopped();
        updateAlarm();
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

    /** Whether it has committed anything that may be a write. */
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

    /** Returns the application's frame in which it was stopped, or nothing. */
    public String frame() {
        String where = frame;
        return where == null ? "" : where;
    }

    /** What a run must know of its request. It is asked seldom. */
    public interface Request {
        /** Whether it has given work to another thread, so that it can no longer be stopped. Asked on the first strand only. */
        boolean handedOff();

        boolean idempotent();
    }
}
