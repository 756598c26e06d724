package dev.headroom.internal.limiter;

import dev.headroom.internal.cost.CostModel;
import dev.headroom.internal.cost.Price;
import java.util.concurrent.atomic.AtomicInteger;

/** The requests of a route that look alike from outside, and so share a price. */
public final class Shape {

    final AtomicInteger inFlight = new AtomicInteger();

    /** Written under the limiter's lock. */
    volatile int waiting;

    private final Route route;
    private final long key;
    private final CostModel model = new CostModel();
    private volatile Price price;
    private volatile boolean tried;
    private volatile boolean usedAgain;

    Shape(Route route, long key) {
        this.route = route;
        this.key = key;
        this.price = route.withDeclaredCost(Price.UNKNOWN);
    }

    public Route route() {
        return route;
    }

    long key() {
        return key;
    }

    /** Returns what is learned about it. Only the sampler may use that. */
    public CostModel model() {
        return model;
    }

    public Price price() {
        return price;
    }

    /** Publishes the price that its model now gives. Only the sampler may call this. */
    public void reprice() {
        price = route.withDeclaredCost(model.price(waiting > 0));
    }

    public int inFlight() {
        return inFlight.get();
    }

    /** Notes that one of its requests has ended or been refused. A busy shape writes nothing here. */
    void markUsed() {
        if (!usedAgain) {
            usedAgain = tried;
            tried = true;
        }
    }

    boolean tried() {
        return tried;
    }

    /** Returns whether it is in use or has been used since the previous call, and forgets the latter. */
    boolean takeSecondChance() {
        boolean used = usedAgain || inFlight() > 0 || waiting > 0;
        usedAgain = false;
        return used;
    }
}
