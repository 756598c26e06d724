package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Cost;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** The requests that share a cost: one method and one handler pattern. */
public final class Route {

    /** The declared cost of a route whose cost is learned. */
    public static final long LEARNED = -1;

    final String name;
    final long declared;
    final Cost heap = new Cost();
    final Cost direct = new Cost();
    final Allowance allowance = new Allowance();
    final Surge surge = new Surge();
    final Starvation starvation = new Starvation();
    final AtomicInteger inFlight = new AtomicInteger();
    final LongAdder refused = new LongAdder();

    /** Changed under the waiting room's lock. */
    volatile int waiting;

    /** For the waiting room: the latest of its passes that met a waiter of this route. */
    long lastPass;

    /** For the sampler: the requests that ended since the previous reading. */
    int finished;

    Route(String name, long declared) {
        this.name = name;
        this.declared = declared;
    }

    public String name() {
        return name;
    }

    long cost(long bodyLength) {
        return declared != LEARNED ? declared : Math.max(heap.price().of(bodyLength), surge.cost());
    }

    /** Returns the share of its cost that a request is taken to leave behind. */
    double leaves() {
        return declared == LEARNED ? heap.leaves() : 0;
    }

    /** Whether collections show that it holds little of what it allocates, so that its cost is mostly doubt. */
    boolean streams() {
        return declared == LEARNED && !heap.proven() && heap.price().heldShare() < 0.5;
    }

    /** Whether its cost in heap is learned, and collections have borne that out. */
    boolean measured() {
        return declared == LEARNED && heap.proven() && heap.settled();
    }

    /** Whether the cost is more than an upper bound that a collection might still lower. */
    boolean proven() {
        return declared != LEARNED
                || heap.proven()
                || direct.price().allocation() > heap.price().allocation();
    }
}
