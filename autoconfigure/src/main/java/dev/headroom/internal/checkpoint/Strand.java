package dev.headroom.internal.checkpoint;

import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One thread's part in a {@link Run}. Only that thread may use it. */
public final class Strand {

    /** The agent's checkpoints that clean-up may pass after the first throw. One that passes more is growing on. */
    private static final int CLEAN_UP = 20_000;

    /** Walking the stack is slow, so where throwing is barred up to this many of the agent's checkpoints are skipped. */
    private static final int MOST_SKIPPED = 1024;

    /** The checkpoints in a row that a held request may pass in search of a safe point. */
    private static final int SEEKING = 64;

    /** A driver that reads its socket this often without returning is buffering a large result. */
    private static final int BUFFERING = 32;

    private final @Nullable Strand outer = Checkpoint.strand();
    private final Run run;
    private final Frames frames;

    private boolean left;
    private boolean inside;
    private int skip;
    private int barred;
    private int unsafe;
    private int reads;

    Strand(Run run, Frames frames) {
        this.run = run;
        this.frames = frames;
        Checkpoint.strand(this);
    }

    /** Ends this thread's checkpoints for the run. A second call does nothing. */
    public void leave() {
        if (!left) {
            left = true;
            Checkpoint.strand(outer);
            run.left();
        }
    }

    Run run() {
        return run;
    }

    void check(long bytes, boolean hooked, @Nullable AutoCloseable socket) {
        boolean large = bytes >= Checkpoint.LARGE;
        if (inside || !run.stopRequested() && !run.held() && (!large || run.takeSlack(bytes))) {
            return;
        }
        if (hooked && !large && (socket == null || run.stopped()) && skip > 0) {
            skip--;
            return;
        }
        inside = true;
        try {
            Frames.Spot spot = frames.here(hooked && !large);
            if (!run.stopRequested() && mayPause(spot.place(), large)) {
                run.pause(large ? bytes : 0);
            } else if (!run.stopRequested() && unsafe > SEEKING) {
                skip = ThreadLocalRandom.current().nextInt(MOST_SKIPPED);
            }
            StopOrder standing = run.standing(this);
            if (standing != null) {
                obey(standing, spot, socket);
            }
        } finally {
            inside = false;
        }
    }

    /** Code in which throwing is barred often holds a lock that others need, so a safe point gets a chance to come. */
    private boolean mayPause(Place place, boolean large) {
        unsafe = place == Place.SAFE ? 0 : unsafe + 1;
        return place == Place.SAFE || place != Place.UNTOUCHABLE && (large || unsafe > SEEKING);
    }

    private void obey(StopOrder standing, Frames.Spot spot, @Nullable AutoCloseable socket) {
        if (spot.place() == Place.SAFE) {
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
        if (!run.stopped()) {
            run.end(standing, spot.frame());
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
}
