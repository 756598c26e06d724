package dev.headroom.internal.sampler;

import dev.headroom.Priority;
import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Ticket;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.Order;
import dev.headroom.internal.checkpoint.RequestStopped;
import dev.headroom.internal.checkpoint.Run;
import java.util.concurrent.Semaphore;

/**
 * A request that admission takes for free unless told otherwise, and that grows on a thread of its own with a real checkpoint before each
 * piece. It moves only when the simulation steps it, so a run repeats exactly.
 */
final class GrowingRequest implements Run.Request {

    Priority priority = Priority.NORMAL;
    long cost;

    /** Whether it tells its checkpoint the size of the piece. */
    boolean announces;

    volatile Order stoppedBy;
    volatile boolean finished;
    boolean everPaused;

    private final SimulatedHeap heap;
    private final Admission admission;
    private final long size;
    private final long piece;
    private final Semaphore turn = new Semaphore(0);
    private final Thread thread = new Thread(this::work);
    private volatile Run run;
    private volatile boolean moving;
    private long held;

    GrowingRequest(Simulation simulation, long size, long piece) {
        this.heap = simulation.heap;
        this.admission = simulation.admission;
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
        while (moving && (run == null || run.wanted() == Run.RUNNING || run.doomed())) {
            Thread.yield();
        }
        everPaused |= moving;
    }

    private void work() {
        Ticket ticket = admission.offer(admission.routes().named("work", cost), 0, priority, 0);
        run = ticket.start(this);
        try {
            for (; ; moving = false) {
                turn.acquireUninterruptibly();
                if (held >= size) {
                    break;
                }
                Checkpoint.before(announces ? piece : 0);
                grow();
            }
            finished = true;
        } catch (RequestStopped stopped) {
            stoppedBy = run.stoppedBy();
        } finally {
            end(ticket);
        }
    }

    private void grow() {
        synchronized (heap) {
            heap.allocate(piece);
            heap.held += piece;
            heap.count(thread, piece);
            held += piece;
        }
    }

    private void end(Ticket ticket) {
        synchronized (heap) {
            heap.held -= held;
            heap.drop(held);
            if (run != null) {
                run.leave();
            }
            ticket.close();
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
