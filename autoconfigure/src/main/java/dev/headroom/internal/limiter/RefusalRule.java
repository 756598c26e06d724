package dev.headroom.internal.limiter;

import dev.headroom.internal.cost.Price;
import dev.headroom.internal.heap.Evidence;
import dev.headroom.internal.heap.HeapState;
import java.time.Duration;

/**
 * Whether a request that cannot be admitted now is refused, or waits on. A forecast may delay a request, but only a
 * measurement may refuse it: a full collection must lately have found the heap short (see {@link Evidence}), or have closed the
 * service. The exceptions are a cost that the user has declared, a reservation that can never fit, and the bounds on the
 * queue itself in {@link #mustLeave}. {@link WaitQueue} puts a refusal off while soft references are still to be cleared.
 */
record RefusalRule(Admission admission) {

    /** A request's patience is this many times as long as its shape's requests take. */
    private static final int DURATIONS = 3;

    private static final long LEAST_PATIENCE = Duration.ofSeconds(2).toNanos();

    /** In an overload a request waits this long, so that its client learns of a refusal within two seconds. */
    private static final long SHORT_WAIT = Duration.ofMillis(1500).toNanos();

    /** No request waits longer than this, unless the user has set a time. */
    private static final long DEFAULT_TIMEOUT = Duration.ofSeconds(30).toNanos();

    /** Slow start ends after this long unless the heap is filling, so that a request which streams cannot hold up its shape. */
    private static final long SLOW_START_TIMEOUT = Duration.ofSeconds(5).toNanos();

    /** The least heap for each waiter. The server's buffers for one take about 100 KB. */
    private static final long HEAP_PER_WAITER = 256 * 1024;

    private static final int MOST_WAITERS = 4096;

    /** So many waiters of a shape are a few. They are served in turn, and may wait though no thread is spare. */
    private static final int FEW = 8;

    /** Whether it can wait no longer, whatever has been measured: its time is up, or the queue is full. */
    boolean mustLeave(Waiter waiter, Position position) {
        if (waiter.kind().isJob()) {
            return false;
        }
        if (position.waited() >= timeout(waiter)) {
            return true;
        }
        return position.ahead() >= Math.min(MOST_WAITERS, capacity().bounds().max() / HEAP_PER_WAITER);
    }

    /** While the heap is filling slow start lasts longer, but not for a queue so long that it would stall the other routes. */
    boolean slowStartApplies(Waiter waiter, Position position) {
        if (position.waited() >= timeout(waiter)) {
            return false;
        }
        if (position.waited() - waiter.waitedForMemory() < SLOW_START_TIMEOUT) {
            return true;
        }
        return waiter.price().filling() && !takesNeededThread(position);
    }

    /** Whether a measurement shows that it should not wait on. */
    boolean refuses(Waiter waiter, Obstacle obstacle, Position position) {
        if (waiter.kind().isJob()) {
            return false;
        }
        if (waiter.kind() == Work.Kind.RESERVATION) {
            return waiter.price().cost() > capacity().bounds().limit();
        }
        return switch (obstacle) {
            case CLOSED -> true;
            case HEAP -> isHopeless(waiter) || hasNoRoom(waiter, position) && hasWaitedEnough(waiter, position);
            case DIRECT -> capacity().heap().measured() && hasWaitedEnough(waiter, position);
            case NONE, SLOW_START -> false;
        };
    }

    /** Whether resting memory alone keeps it out, so that no release can let it in. */
    private boolean isHopeless(Waiter waiter) {
        return capacity().heap().shortage() && !admission.byConfirmed().fits(waiter.price(), waiter.priority(), 0, 0);
    }

    /** Whether the heap is confirmed to have no room for it and those of its shape that are ahead of it. */
    private boolean hasNoRoom(Waiter waiter, Position position) {
        // A declared cost is the user's own word, and needs no measurement.
        if (!capacity().heap().shortage() && waiter.shape().route().learned()) {
            return false;
        }
        Price price = waiter.price();
        long reserved = admission.reservations().heap() + position.aheadOfShape() * price.cost();
        int inFlight = waiter.shape().inFlight() + position.aheadOfShape();
        // An estimate that is close to the confirmed figure counts, or a request between the two would wait in vain.
        AdmissionRule rule = capacity().heap().figures().doubtful() ? admission.byConfirmed() : admission.byEstimate();
        return !rule.fits(price, waiter.priority(), inFlight, reserved);
    }

    private boolean hasWaitedEnough(Waiter waiter, Position position) {
        if (takesNeededThread(position)) {
            return true;
        }
        if (capacity().limits().maxWait() != null) {
            return position.waited() >= patience(waiter);
        }
        if (position.waited() >= SHORT_WAIT && isUnlikelyToBeServed(waiter, position)) {
            return true;
        }
        long turnsOfAFew =
                FEW * waiter.price().duration() / Math.max(1, waiter.shape().inFlight());
        return position.waited() >= Math.max(patience(waiter), turnsOfAFew);
    }

    private boolean takesNeededThread(Position position) {
        return position.ahead() >= capacity().spareThreads() && position.aheadOfShape() >= FEW;
    }

    /** Whether newer requests overtake it, or more are ahead of it than will be served while its patience lasts. */
    private static boolean isUnlikelyToBeServed(Waiter waiter, Position position) {
        boolean nearFront = position.aheadOfShape()
                < Math.max(FEW, DURATIONS * waiter.shape().inFlight());
        if (nearFront) {
            return waiter.inOverload && !position.favoured();
        }
        // A cost that no collection has confirmed may yet collapse, and let the whole queue in.
        return waiter.inOverload || waiter.price().measured() > 0;
    }

    /**
     * Whether it is let in though the forecast says that it does not fit, once it has waited long and collections find no
     * shortage. Otherwise a queue could stand for good, with nothing to prove the forecast right or wrong.
     */
    boolean overrulesForecast(Waiter waiter, Position position) {
        HeapState heap = capacity().heap();
        if (!heap.measured() || heap.shortage() || !waiter.shape().route().learned()) {
            return false;
        }
        if (waiter.shape().inFlight() == 0) {
            return position.waited() >= patience(waiter);
        }
        long reserved = admission.reservations().heap();
        boolean due = takesNeededThread(position) || position.waited() >= patience(waiter);
        return due && admission.byEstimate().fitsWithoutSpare(waiter.price(), waiter.priority(), reserved);
    }

    /**
     * Returns how long it waits in the ordinary way. Three things happen after that: in a shortage it is refused, without
     * one the forecast may be {@link #overrulesForecast overruled}, and its claim on room in the {@link WaitQueue} lapses.
     * It waits longer behind a request that still grows, since that one will soon end or be stopped.
     */
    long patience(Waiter waiter) {
        Duration maxWait = capacity().limits().maxWait();
        if (maxWait != null) {
            return maxWait.toNanos();
        }
        long duration = Math.max(waiter.price().duration(), capacity().longestGrowth());
        return Math.min(DEFAULT_TIMEOUT, Math.max(LEAST_PATIENCE, DURATIONS * duration));
    }

    private long timeout(Waiter waiter) {
        if (waiter.kind().isJob()) {
            return Long.MAX_VALUE;
        }
        if (waiter.kind() == Work.Kind.RESERVATION) {
            return waiter.timeout();
        }
        Duration maxWait = capacity().limits().maxWait();
        return maxWait != null ? maxWait.toNanos() : DEFAULT_TIMEOUT;
    }

    private Capacity capacity() {
        return admission.capacity();
    }
}
