package dev.headroom.internal.estimate;

import dev.headroom.internal.reading.Usage;
import java.util.Arrays;

import java.util.ArrayList;
import java.util.List;

/** What one route's requests allocate of one kind of memory, and the price that follows from it. */
public final class Cost {

    /** How many requests in flight, neighbours by age, are compared to tell a trend from an outlier. */
    private static final int GROUP = 8;

    /** By how much one request's part of what is shared out may be too high by mere chance. */
    public static final double SCATTER = 1.4;

    private static final int YOUNG = 64;

    final Holding holding = new Holding();
    final Sharing.Claim claim = new Sharing.Claim();

    private final Sizes own = new Sizes();
    private final Sizes shared = new Sizes();
    private final Sizes bodyLengths = new Sizes();
    private final Sizes perBodyByte = new Sizes();
    private final NetGrowth netGrowth = new NetGrowth();

    /** What each request in flight has allocated, oldest first. */
    private double[] running = new double[GROUP];

    private int size;

    private volatile Price price = Price.UNKNOWN;

    private int arrived;

    // The parts of the next Seen.
    private double least;
    private double sure;
    private double most;
    private double ended;

    public Price price() {
        return price;
    }

    /** Whether collections have shown that this route holds a good part of the room. */
    public boolean proven() {
        return holding.proven;
    }

    /** Returns what a request with such a body usually allocates. */
    public double usual(long bodyLength) {
        return price.allocationFor(bodyLength);
    }

    /** Forgets the previous reading's requests. */
    public void begin() {
        size = 0;
        ended = 0;
        least = 0;
 sure = 0;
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
     * @param ownBefore its thread's allocation at the previous reading
     * @param sharedBefore its part of the unexplained allocation at the previous reading
     * @param now what it was seen to allocate by now
     * @param atMost what it may have allocated by now
     */
    public void inFlight(double ownBefore, double sharedBefore, double now, double atMost, long bodyLength) {
        least += ownBefore + sharedBefore;
 sure += ownBefore + sharedBefore / 2;
 most += atMost;
        if (!price.dependsOn(bodyLength)) {
            running = size < running.length ? running : Arrays.copyOf(running, 2 * size);
 running[size++] = now;
        }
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
            perBodyByte.add((ownBytes + sharedBytes) / bodyLength);
        } else {
            own.add(ownBytes);
            shared.add(sharedBytes);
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
        double sharedOut = shared.steady(SCATTER);
        double learned = counted + (sharedOut > counted / 8 ? sharedOut : 0) + netGrowth.each();
        double trend = trend();
        double allocation = samples() >= GROUP && trend < SCATTER * learned ? learned : Math.max(learned, trend);
        holding.rescale(Math.max(allocation, perBodyByte.typical() * bodyLengths.typical()));
        price = new Price(allocation, bodyLengths.typical(), perBodyByte.typical(), holding.share);
    }

    Seen seen() {
        return new Seen(this, least, sure, most, ended);
    }

    long samples() {
        return own.count() + bodyLengths.count();
    }

    /** What requests in flight show before they end: the highest median of any group of them. */
    private double trend() {
        if (size == 0 || size < GROUP / 2 && samples() > 0) {
            return 0;
        }
        double trend = 0;
        double[] group = new double[Math.min(size, GROUP)];
        for (int end = size; end > 0; end -= GROUP) {
            System.arraycopy(running, Math.max(0, end - GROUP), group, 0, group.length);
            Arrays.sort(group);
            trend = Math.max(trend, group[samples() > 0 ? group.length - GROUP / 2 : group.length / 2]);
        }
        return trend;
    }
}
