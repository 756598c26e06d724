package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;
import java.util.ArrayList;
import java.util.List;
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
    private final Pass pass = new Pass();
    private final Door door;
    private final BiConsumer<Ticket, Reason> decide;
    private final int most;

    private volatile int size;
    private volatile @Nullable Reason shortage;
    private int requests;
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

    /** Returns the memory that the queue waits for, if it waits for more than allowances. */
    @Nullable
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
            busySince = requests == 0 ? now : busySince;
            waiters.add(place, new Waiter(ticket, now, patience));
            count(ticket, 1);
            size = waiters.size();
            serve(gate, now, null);
            return true;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Decides every ticket that fits or has waited long enough. It allocates nothing, since an OutOfMemoryError halfway
     * would leak reservations.
     *
     * @param leaving a ticket that will wait no longer
     */
    void serve(Gate gate, long now, @Nullable Ticket leaving) {
        lock.lock();
        try {
            pass.begin(gate, now);
            int kept = 0;
            for (int i = 0; i < waiters.size(); i++) {
                Waiter waiter = waiters.get(i);
                Reason verdict = pass.judge(waiter, kept, waiter.ticket == leaving);
                if (verdict == null) {
                    waiters.set(kept++, waiter);
                } else {
                    count(waiter.ticket, -1);
                    decide.accept(waiter.ticket, verdict);
                    LockSupport.unpark(waiter.ticket.thread);
                }
            }
            while (waiters.size() > kept) {
                waiters.remove(waiters.size() - 1);
            }
            shortage = pass.ahead;
            size = kept;
        } finally {
            lock.unlock();
        }
    }

    private void count(Ticket ticket, int change) {
        ticket.route.waiting += change;
        requests += ticket.asked == Ticket.BY_ROUTE ? change : 0;
    }

    private static boolean certain(Ticket ticket, Gate gate) {
        return ticket.asked == Ticket.BY_ROUTE
                && !ticket.route.allowance.holdsBack()
                && (ticket.route.proven() || !gate.learning() && !ticket.route.streams());
    }

    private record Waiter(Ticket ticket, long since, long patience) {}

    /** One walk down the queue. */
    private final class Pass {

        private Gate gate = Gate.blind(Mode.ENFORCE);
        private long now;
        private long number;

        /** Why the first waiter that others must not overtake does not fit. */
        private @Nullable Reason ahead;

        void begin(Gate current, long time) {
            gate = current;
            now = time;
            ahead = null;
            number++;
        }

        @Nullable
        Reason judge(Waiter waiter, int place, boolean leaving) {
            Ticket ticket = waiter.ticket;
            if (gate.mode() != Mode.ENFORCE || door.unguarded(gate, now)) {
                return gate.mode() == Mode.DRILL ? Reason.DRILL : letThrough(ticket);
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
            }
            // A queue that never empties only adds delay, so then all but the first of each route give up early.
            boolean overdue = now - busySince > gate.maxWait() && waited >= gate.maxWait() / 4 && !door.unconfirmed();
            boolean first = ticket.route.lastPass != number;
            ticket.route.lastPass = number;
            return !first && (overdue || place >= gate.seats()) && certain(ticket, gate) ? reason : null;
        }

        private boolean mayOvertake(Ticket ticket) {
            return ahead == null
                    || ahead == Reason.DIRECT && ticket.directCost() == 0
                    || ticket.route.inFlight.get() == 0 && ticket.asked == Ticket.BY_ROUTE
                    || door.cheap(ticket.cost() + ticket.directCost());
        }

        private Reason letThrough(Ticket ticket) {
            door.pass(ticket);
            return Reason.NONE;
        }
    }
}
