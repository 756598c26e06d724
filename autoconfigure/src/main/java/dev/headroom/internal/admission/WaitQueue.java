package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tickets that wait, by priority and then by arrival. A smaller one that fits may overtake, unless the one ahead is
 * critical or its shape has nothing in flight. So no shape starves another, whichever is the heavier.
 *
 * <p>A waiter blocks its thread. Parking it as an async request would free the thread, but the dispatch that resumes it
 * would skip every filter that is mapped to plain requests, authentication among them.
 */
final class WaitQueue {
    static final long BY_TERMS = -1;

    /** The longest that a window holds a request. One that streams for minutes must not keep its shape to itself. */
    private static final long LONGEST_WINDOW_WAIT = TimeUnit.SECONDS.toNanos(5);

    /** The least heap for each waiter. The server's buffers for one take about 100 KB. */
    private static final long HEAP_PER_WAITER = 256 * 1024;

    /** The longest that a sampler is taken to be only starved. */
    private static final long STARVED = TimeUnit.SECONDS.toNanos(30);

    /** A plan that is older than this has most likely been through a pause of the whole JVM. */
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(250);

    private static final int MOST_WAITERS = 4096;

    /** The share of the seats that a shape may add to them, when another has taken them all. */
    private static final double FEW = 0.1;

    private final ReentrantLock lock = new ReentrantLock();
    private final List<Waiter> waiters = new ArrayList<>();
    private final Staleness staleness = new Staleness();
    private final Budget budget;
    private final Supplier<Plan> plans;
    private final BiConsumer<Ticket, Reason> decide;
    private volatile int size;

    /** Whether a waiter holds back those behind it. */
    private volatile boolean blocked;

    /** @param plans is asked under the lock, since an older plan does not count what tickets have given back since */
    WaitQueue(Budget budget, Supplier<Plan> plans, BiConsumer<Ticket, Reason> decide) {
        this.plans = plans;
        this.budget = budget;
        this.decide = decide;
    }

    /** Whether a new ticket may try to enter without joining. */
    boolean mayPass(Ticket ticket, Plan plan, Room room) {
        return size == 0 || ticket.shape().waiting == 0 && (!blocked || light(ticket, plan, room));
    }

    /** Whether a release may let a waiter in. One of a light request is left to the next reading. */
    boolean awaits(Shape shape, long bytes, Plan plan) {
        Room room = plan.heap();
        return size > 0 && (shape.waiting > 0 || room == null || !room.light(bytes, 1));
    }

    /** Takes a ticket in. It may be decided at once. */
    void join(Ticket ticket, long patience, long now) {
        Waiter waiter = new Waiter(ticket, now, patience);
        lock.lock();
        try {
            int place = waiters.size();
            while (place > 0 && waiters.get(place - 1).ticket.priority.compareTo(ticket.priority) < 0) {
                place--;
            }
            waiters.add(place, waiter);
            ticket.shape().waiting++;
            size = waiters.size();
            Plan plan = plans.get();
            if (!decided(place, plan, now, blocked, false)) {
                blocked |= holdsBack(waiter, plan, now);
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * Decides every ticket that fits or can wait no longer.
     *
     * @param leaving a ticket whose thread is interrupted
     */
    void serve(long now, @Nullable Ticket leaving) {
        lock.lock();
        try {
            Plan plan = plans.get();
            boolean behind = false;
            for (int place = 0; place < waiters.size(); ) {
                Waiter waiter = waiters.get(place);
                if (!decided(place, plan, now, behind, waiter.ticket == leaving)) {
                    behind |= holdsBack(waiter, plan, now);
                    place++;
                }
            }
            blocked = behind;
        } finally {
            lock.unlock();
        }
    }

    /** Takes out a ticket whose thread has met an error. Allocates nothing. */
    void withdraw(Ticket ticket) {
        lock.lock();
        try {
            for (int place = 0; place < waiters.size(); place++) {
                if (waiters.get(place).ticket == ticket) {
                    remove(place);
                    ticket.decide(Reason.RESERVATION);
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private void remove(int place) {
        waiters.remove(place).ticket.shape().waiting--;
        size = waiters.size();
    }

    /** @param behind whether one ahead of it holds it back */
    private boolean decided(int place, Plan plan, long now, boolean behind, boolean leaving) {
        Waiter waiter = waiters.get(place);
        Reason verdict = judge(waiter, plan, now, place, behind, leaving);
        if (verdict != null) {
            Thread thread = waiter.ticket.thread();
            remove(place);
            decide.accept(waiter.ticket, verdict);
            LockSupport.unpark(thread == Thread.currentThread() ? null : thread);
        }
        return verdict != null;
    }

    /** Returns the verdict, or {@code null} if it should wait on. */
    private @Nullable Reason judge(Waiter waiter, Plan plan, long now, int place, boolean behind, boolean leaving) {
        Ticket ticket = waiter.ticket;
        Room room = plan.heap();
        if (plan.mode() == Mode.DRILL) {
            return Reason.DRILL;
        }
        if (room == null || plan.mode() == Mode.OBSERVE || abandoned(plan, room, now)) {
            ticket.entered(ticket.shape().inFlight.incrementAndGet(), 0, 0, null);
            return Reason.NONE;
        }
        Terms terms = plan.of(ticket.shape());
        long waited = waited(waiter, plan, now);
        boolean neverFits =
                !ticket.isRequest() && ticket.cost(terms) > room.bounds().limit();
        boolean last =
                leaving || neverFits || waited >= (waiter.patience == BY_TERMS ? terms.patience() : waiter.patience);
        if (plan.refuses(ticket.priority)) {
            return last || ticket.isRequest() ? plan.shut() : null;
        }
        boolean overtakes = !behind || last || light(ticket, plan, room) || alone(ticket);
        // A window only delays. One that cannot wait for it any longer is judged by its cost alone.
        boolean windowed = !last && waited < LONGEST_WINDOW_WAIT && seated(ticket, Obstacle.WINDOW, place, plan, room);
        Obstacle obstacle = overtakes ? budget.enter(ticket, plan, room, windowed) : Obstacle.RESERVED;
        if (obstacle != Obstacle.NONE && obstacle != ticket.obstacle()) {
            ticket.keptOut(obstacle);
        }
        boolean hopeless = !plan.checking() && Budget.lasting(ticket, obstacle, plan);
        boolean leaves = last || ticket.isRequest() && (hopeless || !seated(ticket, obstacle, place, plan, room));
        return obstacle == Obstacle.NONE || leaves ? Budget.reason(ticket, obstacle, plan, room) : null;
    }

    /** A request's time does not run out in a pause, since the next plan will say what that collection has freed. */
    private long waited(Waiter waiter, Plan plan, long now) {
        boolean paused = waiter.ticket.isRequest() && now - plan.time() > PAUSE && !staleness.expired(plan, now);
        return Math.max(0, (paused ? plan.time() : now) - waiter.since);
    }

    /** A job may wait for minutes, and gives way after the time that a request would wait. */
    private static boolean holdsBack(Waiter waiter, Plan plan, long now) {
        Ticket ticket = waiter.ticket;
        boolean entitled = ticket.isRequest()
                ? alone(ticket) || ticket.priority == Priority.CRITICAL
                : now - waiter.since < plan.patience();
        return entitled && ticket.obstacle() == Obstacle.RESERVED;
    }

    /** Each shape may have a few waiters, so that none is crowded out. */
    private static boolean seated(Ticket ticket, Obstacle obstacle, int place, Plan plan, Room room) {
        Terms terms = plan.of(ticket.shape());
        boolean unjudged = terms.young() && (obstacle == Obstacle.WINDOW || terms.cold());
        return place < Math.min(MOST_WAITERS, room.bounds().max() / HEAP_PER_WAITER)
                && (place < plan.seats() || unjudged || ticket.shape().waiting <= 1 + FEW * Math.max(0, plan.seats()));
    }

    /**
     * A refusal expires when the sampler falls silent, though later while much is reserved, since a JVM that is short of
     * memory may well starve the sampler.
     */
    private boolean abandoned(Plan plan, Room room, long now) {
        return staleness.expired(plan, now)
                && (plan.shut() != Reason.NONE || room.light(budget.heap.get(), 1) || now - plan.time() > STARVED);
    }

    private static boolean light(Ticket ticket, Plan plan, Room room) {
        return room.light(
                ticket.cost(plan.of(ticket.shape())), ticket.shape().inFlight.get() + 1);
    }

    private static boolean alone(Ticket ticket) {
        return ticket.isRequest() && ticket.shape().inFlight.get() == 0;
    }

    private record Waiter(Ticket ticket, long since, long patience) {}
}
