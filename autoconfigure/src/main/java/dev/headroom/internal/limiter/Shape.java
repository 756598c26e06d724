package dev.headroom.internal.limiter;

import dev.headroom.internal.cost.CostModel;
import dev.headroom.internal.cost.Price;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** The requests of a route that look alike from outside, and so share a price. */
public final class Shape {

    /** A shape counts as overloaded for this long after a refusal, which is longer than its requests then wait. */
    private static final long OVERLOAD_LINGERS = Duration.ofSeconds(3).toNanos();

    final AtomicInteger inFlight = new AtomicInteger();

    /** Written under the limiter's lock. */
    volatile int waiting;

    private final Route route;
    private final long key;
    private final CostModel model = new CostModel();
    private volatile Price price;
    private volatile boolean tried;
    private volatile boolean usedAgain;

    // The limiter's lock guards these.
    private boolean everRefused;
    private long refusedAt;
    private boolean keptOut;
    private long keptOutSince;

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

    void markOverloaded(long now) {
        everRefused = true;
        refusedAt = now;
    }

    /** Whether one of its requests has just been refused for want of room. */
    boolean isOverloaded(long now) {
        return everRefused && now - refusedAt < OVERLOAD_LINGERS;
    }

    /** Notes whether an arrival fits, in observe mode. Returns for how long none has, which is how long a queue would have stood. */
    long observeArrival(boolean fits, long now) {
        if (fits || !keptOut) {
            keptOutSince = now;
        }
        keptOut = !fits;
        return now - keptOutSince;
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
