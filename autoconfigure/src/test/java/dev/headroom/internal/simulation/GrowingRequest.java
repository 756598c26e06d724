package dev.headroom.internal.simulation;

import dev.headroom.Priority;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.RequestStopped;
import dev.headroom.internal.checkpoint.RequestStoppedException;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.testing.Library;
import java.util.concurrent.Semaphore;

/**
 * A request that the limiter takes for free unless told otherwise, and that grows on a thread of its own with a real checkpoint before each
 * piece. It moves only when the simulation steps it, so a run repeats exactly.
 */
final class GrowingRequest implements Run.Request {

    Priority priority = Priority.NORMAL;
    long cost;

    /** Whether it tells its checkpoint the size of the piece. */
    boolean announces;

    boolean inUnknownCode;
    boolean passesCheckpoints = true;

    /** For how many steps it is held up between a checkpoint and the allocation that it announced. */
    int stepsBeforeAllocating;

    volatile StopOrder stoppedBy;
    volatile boolean finished;
    boolean everPaused;

    private final SimulatedHeap heap;
    private final Simulation simulation;
    private final long size;
    private final long piece;
    private final Semaphore turn = new Semaphore(0);
    private final Thread thread = new Thread(this::work);
    private volatile Run run;
    private volatile boolean moving;
    private long held;

    GrowingRequest(Simulation simulation, long size, long piece) {
        this.heap = simulation.heap;
        this.simulation = simulation;
        this.size = size;
        this.piece = piece;
        thread.setDaemon(true);
    }

    boolean ended() {
        return finished || stoppedBy != null;
    }

    /** Lets it take one more piece, and waits until it has or is paused. */
    void step() {
        settle();
        if (!moving && !ended()) {
            moving = true;
            turn.release();
            if (thread.getState() == Thread.State.NEW) {
                thread.start();
            }
            settle();
        }
    }

    private void settle() {
        while (moving && (run == null || !run.paused())) {
            Thread.yield();
        }
        everPaused |= moving;
    }

    private void work() {
        Permit permit =
                simulation.offer(simulation.route("work", cost), priority).join();
        run = simulation.checkpoints.enter(this);
        permit.attach(run);
        try {
            for (; ; moving = false) {
                turn.acquireUninterruptibly();
                if (held >= size) {
                    break;
                }
                if (inUnknownCode) {
                    Library.call(this::checkpoint);
                } else if (passesCheckpoints) {
                    checkpoint();
                }
                for (int step = 0; step < stepsBeforeAllocating; step++) {
                    moving = false;
                    turn.acquireUninterruptibly();
                }
                grow();
            }
            finished = true;
        } catch (RequestStopped | RequestStoppedException stopped) {
            stoppedBy = run.stoppedBy();
        } finally {
            end(permit);
        }
    }

    private Void checkpoint() {
        Checkpoint.before(announces ? piece : 0);
        return null;
    }

    private void grow() {
        synchronized (heap) {
            heap.allocate(piece);
            heap.held += piece;
            heap.count(thread, piece);
            held += piece;
        }
    }

    private void end(Permit permit) {
        synchronized (heap) {
            heap.held -= held;
            heap.drop(held);
            if (run != null) {
                run.leave();
            }
            permit.close();
        }
        moving = false;
    }

    @Override
    public boolean handedOff() {
        return false;
    }

    @Override
    public boolean idempotent() {
        return true;
    }
}
