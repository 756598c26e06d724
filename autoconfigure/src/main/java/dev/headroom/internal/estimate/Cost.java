package dev.headroom.internal.estimate;

import dev.headroom.internal.reading.Usage;

/** What one route's requests allocate of one kind of memory, and the price that follows from it. */
public final class Cost {

    /** By how much one request's part of what is shared out may be too high by mere chance. */
    public static final double SCATTER = 1.4;

    /** While a new route's first requests are still growing, they are taken to need this much again. */
    private static final double STILL_TO_COME = 2.5;

    private static final int YOUNG = 64;
    private static final long SETTLED_WAVES = 3;

    final Holding holding = new Holding();
    final Sharing.Claim claim = new Sharing.Claim();

    private final Sizes bodyLengths = new Sizes();
    private final Sizes withBodies = new Sizes();
    private final NetGrowth netGrowth = new NetGrowth();

    private final Running running = new Running();

    volatile double leaves = 1;
    Shares shared = new Shares();

    private Sizes own = new Sizes();
    private volatile Price price = Price.UNKNOWN;

    private volatile boolean settled;
    private boolean bodiesShared;
    private boolean forgot;
    private int arrived;

    // The parts of the next Seen.
    private double least;
    private double sure;
    private double growing;
    private double most;
    private double ended;

    public Price price() {
        return price;
    }

    /** Returns the share of its allocation that a request is taken to leave behind, or 0 if that is slight. */
    public double leaves() {
        return leaves;
    }

    /** Whether collections have shown that this route holds a good part of the room. */
    public boolean proven() {
        return holding.proven;
    }

    /** Whether its allocation was counted on its own threads, or else was shared out over several waves. */
    public boolean settled() {
        return settled;
    }

    /**
     * Whether a request in flight is far larger than those that a new route has finished. Small requests end first, so
     * the price then says too little of those to come.
     */
    public boolean surprised(long room) {
        double largest = samples() < YOUNG ? running.largest() : 0;
        return largest > 4 * price.allocation() && largest * holding.share > room / 32.0;
    }

    /** Whether the price rests on the route's very first requests alone. */
    public boolean firstImpression() {
        return !forgot && own.count() > 0 && own.count() <= Sizes.WARM_UP && bodyLengths.count() == 0;
    }

    /** Whether resting memory has grown by most of a request's allocation since the route first ran. */
    public boolean stayed(long resting) {
        return resting - holding.restingAtFirst > price.allocation() / 2;
    }

    /** Makes the route new again. None of its requests may be in flight. */
    public void forget() {
        forgot = true;
        own = new Sizes();
        shared = new Shares();
        holding.forget();
        settled = false;
        price = Price.UNKNOWN;
    }

    /** Returns what a request with such a body usually allocates. */
    public double usual(long bodyLength) {
        return price.allocationFor(bodyLength);
    }

    /** Forgets the previous reading's requests. */
    public void begin() {
        running.clear();
        ended = 0;
        least = 0;
        sure = 0;
        growing = 0;
        most = 0;
        claim.present = 0;
        arrived = 0;
    }

    /** Counts a request that may have caused allocation which no thread's counter explains. */
    public void present(boolean isNew) {
        claim.present++;
        arrived += isNew ? 1 : 0;
    }

    /** Returns the part of the unexplained allocation that falls to each request that was {@link #present()}. */
    public double sharedEach() {
        return claim.each;
    }

    /**
     * Adds a request in flight, oldest first.
     *
     * @param share its part of the unexplained allocation, as far as that can be learned from
     * @param now what it was seen to allocate by now
     * @param atMost what it may have allocated by now
     */
    public void inFlight(double share, Growth now, double atMost, long bodyLength) {
        most += atMost;
        shared.seen(share);
        if (!price.dependsOn(bodyLength)) {
            running.add(now.allocated(), now.age());
        }
    }

    /**
     * Adds a request in flight that is still at work, so that a collection shows what it holds.
     *
     * @param ownBefore its thread's allocation at the previous reading
     * @param sharedBefore its part of the unexplained allocation at the previous reading
     */
    public void atWork(double ownBefore, double sharedBefore, Growth now) {
        least += ownBefore + sharedBefore;
        growing += now.growing() ? ownBefore + sharedBefore : 0;
        sure += ownBefore + sharedBefore / 2;
    }

    /** Adds a request that ended since the previous reading. */
    public void ended(double allocated, double atMost) {
        most += atMost;
        ended += allocated;
    }

    /** Learns from what was shared out, where that is only the net growth of a memory with no running total. */
    public void learnFromGrowth(Usage usage) {
        if (claim.present > 0) {
            netGrowth.add(claim.each * claim.present, claim.present, arrived, usage);
        }
    }

    /** Learns from a request that ended. */
    public void learn(double ownBytes, double sharedBytes, long bodyLength) {
        if (bodyLength >= Price.LARGE_BODY) {
            bodyLengths.add(bodyLength);
            withBodies.add(ownBytes + sharedBytes);
            bodiesShared = sharedBytes > ownBytes / 8;
        } else {
            own.add(ownBytes);
            shared.ended(sharedBytes);
        }
    }

    /**
     * Learns from a request that ended too soon to have caused what the route is thought to cause. That was then another
     * route's allocation, shared out to this one when nothing was known of either.
     */
    public void acquit(double sharedBytes) {
        if (sharedBytes < shared.typical() / 8) {
            claim.halve();
            if (samples() < YOUNG) {
                shared.halve();
            }
        }
    }

    /** Publishes the price. */
    public void reprice(long room) {
        // Beside much more that is counted, what was shared out is more likely the server's than the route's.
        double counted = own.cautious(Math.max(1, room));
        double sharedOut = shared.estimate(claim.present, room);
        boolean matters = sharedOut > counted / 8;
        settled = samples() >= (matters || bodiesShared ? SETTLED_WAVES * claim.present : 1);
        double learned = counted + (matters ? sharedOut : 0) + netGrowth.each();
        double trend = samples() > 0 ? running.trend() : Math.max(running.oldest(), running.trend());
        double allocation =
                samples() >= Running.GROUP && trend < SCATTER * learned ? learned : Math.max(learned, trend);
        holding.rescale(Math.max(allocation, withBodies.typical()));
        if (samples() == 0 && running.growing()) {
            allocation += STILL_TO_COME * holding.staying * trend;
        }
        price = new Price(
                allocation,
                bodyLengths.typical(),
                withBodies.typical() / Math.max(1, bodyLengths.typical()),
                holding.share);
    }

    /** Raises the held share at once, up to the whole. */
    void holdsMore(double share) {
        holding.share = Math.max(holding.share, Math.min(1, holding.share + share));
        price = new Price(price.allocation(), price.bodyLength(), price.perBodyByte(), holding.share);
    }

    Seen seen() {
        return new Seen(this, claim.present, least, sure, most, ended, growing > least / 2);
    }

    long samples() {
        return own.count() + bodyLengths.count();
    }
}
