package dev.headroom.internal.checkpoint;

import dev.headroom.internal.checkpoint.Spot.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One thread's part in a {@link Run}: it pauses that thread, and carries out an order on it. Only that thread may use it. */
public final class Strand {

    /** Walking the stack is slow, so each time that this many walks have found no safe point, more checkpoints are skipped. */
    private static final int WALKS_PER_STEP = 256;

    private static final int MOST_SKIPPED = 1024;

    /** The checkpoints in a row that a thread may pass before it pauses with a lock held. */
    private static final int MOST_UNDER_LOCK = 16;

    /** Code that reads a socket this often with no safe point between is buffering, or draining, a large answer. */
    private static final int BUFFERING = 32;

    private final @Nullable Strand outer = Checkpoint.strand();
    private final Run run;
    private final Checkpoints.Tools tools;

    private boolean left;
    private boolean inside;
    private int skip;
    private int walks;
    private int underLock;
    private int reads;

    /** How often a stop has taken effect on it. One that joins after the stop may be clean-up, so it starts as if one had. */
    private int stops;

    /** The open transactions that clean-up has begun since the stop. */
    private @Nullable List<Object> cleanUps;

    Strand(Run run, Checkpoints.Tools tools) {
        this.run = run;
        this.tools = tools;
        this.stops = run.stopped() ? 1 : 0;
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

    /** Returns whether the read that follows must fail. */
    boolean check(Source source, long bytes, @Nullable AutoCloseable socket) {
        if (inside) {
            return false;
        }
        inside = true;
        try {
            long array = bytes >= Checkpoint.LARGE ? bytes : 0;
            if (array == 0 && tools.overdue() && tools.inspector().mayPause()) {
                run.awaitReading();
            }
            boolean mustWait = run.held() || array > 0 && !run.takeSlack(array);
            if (!mustWait && (!run.stopRequested() || source == Source.AGENT && array == 0 && mayPass())) {
                return false;
            }
            return act(tools.inspector().inspect(), source, mustWait, array, socket);
        } finally {
            inside = false;
        }
    }

    /** Whether the agent's checkpoints leave it alone. They do after its first stop, until the run is found to grow on. */
    private boolean unwinding() {
        return stops == 1 && !run.insisted();
    }

    /** Whether one of the agent's many checkpoints may go by without a look at the stack. */
    private boolean mayPass() {
        if (unwinding()) {
            return true;
        }
        if (skip > 0) {
            skip--;
            return true;
        }
        // At random, since a fixed stride might always land in the same unsafe part of a loop.
        skip = ThreadLocalRandom.current().nextInt(Math.min(MOST_SKIPPED, 1 + ++walks / WALKS_PER_STEP));
        return false;
    }

    private boolean act(Spot spot, Source source, boolean mustWait, long array, @Nullable AutoCloseable socket) {
        boolean waiting = mustWait && mayPause(spot, array);
        boolean ordered = true;
        while (ordered) {
            StopOrder order = run.standing(this);
            if (order != null && obey(order, spot, source, socket)) {
                return true;
            }
            ordered = waiting && run.pause(array);
            // An order that cannot be obeyed here does not grant the array.
            waiting = array > 0;
        }
        return false;
    }

    /** Others may need a lock that it holds, so a point without one gets a chance to come. */
    private boolean mayPause(Spot spot, long array) {
        underLock = spot.is(Trait.LOCKED) ? underLock + 1 : 0;
        return spot.place() != Place.UNTOUCHABLE && (array > 0 || underLock == 0 || underLock > MOST_UNDER_LOCK);
    }

    /** Throws, or returns whether it has stopped the run by a failed read. */
    private boolean obey(StopOrder order, Spot spot, Source source, @Nullable AutoCloseable socket) {
        boolean insistent = run.insisted();
        boolean spared = !insistent && (spot.is(Trait.CLEANING_UP) || source.isHook() && unwinding());
        if (spot.place() == Place.SAFE && !spared) {
            throwStop(order, spot);
        }
        if (source.isRead() && mayFailRead(spot, source, insistent, spared)) {
            end(order, spot);
            abort(socket);
            return true;
        }
        if (insistent && spot.place() == Place.RISKY && tools.lastResort().mayThrow()) {
            tools.lastResort().throwing(spot);
            throwStop(order, spot);
        }
        if (insistent && spot.place() != Place.UNTOUCHABLE) {
            tools.lastResort().blocked(spot);
        }
        return false;
    }

    /** A failed read is the one failure that every parser, client and driver is written for. */
    private boolean mayFailRead(Spot spot, Source source, boolean insistent, boolean spared) {
        if (spot.place().compareTo(Place.DRIVER) > 0) {
            return false;
        }
        if (insistent) {
            return true;
        }
        // HTTP clients read the rest of an answer when it is closed, and that may have no end.
        boolean draining = source == Source.SOCKET && spot.is(Trait.CLOSING) && spot.place() != Place.DRIVER;
        if (spared && !draining || spot.is(Trait.LOCKED_BY_APPLICATION)) {
            return false;
        }
        return source == Source.BODY || ++reads >= BUFFERING;
    }

    private void throwStop(StopOrder order, Spot spot) {
        end(order, spot);
        throwFor(spot);
    }

    private static void throwFor(Spot spot) {
        if (spot.is(Trait.EXCEPTIONS_ONLY)) {
            throw new RequestStoppedException();
        }
        throw new RequestStopped();
    }

    private void end(StopOrder order, Spot spot) {
        run.end(order, spot.frame());
        stops++;
        skip = 0;
        walks = 0;
        reads = 0;
    }

    private static void abort(@Nullable AutoCloseable socket) {
        try {
            if (socket != null) {
                socket.close();
            }
        } catch (Exception ex) {
            // It is closed all the same.
        }
    }

    void began(Object transaction) {
        if (run.stopped() && inspect().is(Trait.CLEANING_UP)) {
            cleanUps = cleanUps == null ? new ArrayList<>() : cleanUps;
            cleanUps.add(transaction);
        }
    }

    void committing(Object transaction, boolean writing) {
        boolean cleanUp = cleanUps != null && cleanUps.remove(transaction);
        if (run.stopped() && !cleanUp) {
            throwFor(inspect());
        }
        if (writing && !cleanUp) {
            run.noteWrite();
        }
    }

    private Spot inspect() {
        inside = true;
        try {
            return tools.inspector().inspect();
        } finally {
            inside = false;
        }
    }
}
