package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The tickets that wait, by priority and then by arrival. A ticket that does not fit holds back the costly ones behind
 * it, so light requests cannot starve a heavy one.
 *
 * <p>A waiter blocks its thread. Parking it as an async request would free the thread, but the dispatch that resumes it
 * would skip every filter that is mapped to plain requests, authentication among them.
 */
final class WaitingRoom {

    private final ReentrantLock lock = new ReentrantLock();
    private final List<Waiter> waiters = new ArrayList<>();
    private final Set<Route> seen = new HashSet<>();
    private final Door door;
    private final BiConsumer<Ticket, Reason> decide;
    private final int most;

    private volatile int size;
    private volatile Reason shortage = Reason.RESERVATION;
    private long busySince;

    /** @param most the bound on waiters while their cost is still in doubt; after that the gate's seats bound them */
    WaitingRoom(Door door, int most, BiConsumer<Ticket, Reason> decide) {
        this.door = door;
        this.most = most;
        this.decide = decide;
    }

    int size() {
        return size;
    }

    /** Returns what the queue was last waiting for. */
    Reason shortage() {
        return shortage;
    }

    /** Whether there is no seat for the ticket. Each route may have one waiter, so that none is crowded out. */
    boolean full(Ticket ticket, Gate gate) {
        return size >= most || size >= gate.seats() && ticket.route.waiting > 0 && certain(ticket, gate);
    }

    /** Returns whether the ticket was taken in. It may be decided at once. */
    boolean join(Ticket ticket, long patience, Gate gate, long now) {
        lock.lock();
        try {
            if (full(ticket, gate)) {
                return false;
            }
            int place = waiters.size();
            while (place > 0 && waiters.get(place - 1).ticket.priority.compareTo(ticket.priority) < 0) {
                place--;
            }
            busySince = waiters.isEmpty() ? now : busySince;
            waiters.add(place, new Waiter(ticket, now, patience));
            ticket.route.waiting++;
            size = waiters.size();
            serve(gate, now, null);
            return true;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Decides every ticket that fits or has waited long enough.
     *
     * @param leaving a ticket that will wait no longer
     */
    void serve(Gate gate, long now, @Nullable Ticket leaving) {
        lock.lock();
        try {
            Pass pass = new Pass(gate, now);
            seen.clear();
            int kept = 0;
            for (int i = 0; i < waiters.size(); i++) {
                Waiter waiter = waiters.get(i);
                Reason verdict = pass.judge(waiter, kept, waiter.ticket == leaving);
                if (verdict == null) {
                    waiters.set(kept++, waiter);
                } else {
                    waiter.ticket.route.waiting--;
                    decide.accept(waiter.ticket, verdict);
                    LockSupport.unpark(waiter.ticket.thread);
                }
            }
            waiters.subList(kept, waiters.size()).clear();
            size = kept;
        } finally {
            lock.unlock();
        }
    }

    private static boolean certain(Ticket ticket, Gate gate) {
        return ticket.asked == Ticket.BY_ROUTE && !ticket.route.allowance.holdsBack()
                && (ticket.route.proven() || !gate.learning());
    }

    private record Waiter(Ticket ticket, long since, long patience) {}

    /** One walk down the queue. */
    private final class Pass {

        private final Gate gate;
        private final long now;

        /** Why the first waiter that others must not overtake does not fit. */
        private @Nullable Reason ahead;

        Pass(Gate gate, long now) {
            this.gate = gate;
            this.now = now;
        }

        @Nullable Reason judge(Waiter waiter, int place, boolean leaving) {
            Ticket ticket = waiter.ticket;
            if (gate.mode() != Mode.ENFORCE || gate.stale(now)) {
                return gate.mode() == Mode.DRILL ? Reason.DRILL : pass(ticket);
            }
            long waited = now - waiter.since;
            boolean last = leaving || waited >= waiter.patience;
            if (gate.refuses(ticket.priority)) {
                return last || ticket.asked == Ticket.BY_ROUTE ? gate.shut() : null;
            }
            Reason reason = last || mayOvertake(ticket) ? door.enter(ticket, !last) : ahead;
            if (reason == null || reason == Reason.NONE || last) {
                return reason;
            }
            if (ahead == null && waited < 2 * gate.maxWait() && door.couldFit(ticket)) {
                ahead = reason;
                shortage = reason;
            }
            // A queue that never empties only adds delay, so then all but the first of each route give up early.
            boolean overdue = now - busySince > gate.maxWait() && waited >= gate.maxWait() / 4;
            boolean first = seen.add(ticket.route);
            return !first && (overdue || place >= gate.seats()) && certain(ticket, gate) ? reason : null;
        }

        private boolean mayOvertake(Ticket ticket) {
            return ahead == null || ticket.route.inFlight.get() == 0 && ticket.asked == Ticket.BY_ROUTE
                    || door.cheap(ticket.cost() + ticket.directCost());
        }

        private Reason pass(Ticket ticket) {
            door.pass(ticket);
            return Reason.NONE;
        }
    }
}
