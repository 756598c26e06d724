package dev.headroom.internal.estimate;

import java.util.ArrayList;
import java.util.List;

/** What one route's requests allocate of one kind of memory, and the price that follows from it. */
public final class Cost {

    /** How many requests in flight, neighbours by age, are compared to tell a trend from an outlier. */
    private static final int GROUP = 8;

    final Holding holding = new Holding();
    final Sharing.Claim claim = new Sharing.Claim();

    private final Sizes own = new Sizes();
    private final Sizes shared = new Sizes();
    private final Sizes bodyLengths = new Sizes();
    private final Sizes perBodyByte = new Sizes();
    private final List<Double> running = new ArrayList<>();

    private volatile Price price = Price.UNKNOWN;

    /** What the requests that ended since the previous reading allocated. */
    double ended;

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
        running.clear();
        ended = 0;
        holding.begin();
        claim.present = 0;
    }

    /** Counts a request that may have caused allocation which no thread's counter explains. */
    public void present() {
        claim.present++;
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
     * @param most what it may have allocated by now
     */
    public void inFlight(double ownBefore, double sharedBefore, double now, double most, long bodyLength) {
        holding.add(ownBefore, sharedBefore, most);
        if (!price.dependsOn(bodyLength)) {
            running.add(now);
        }
    }

    /** Adds a request that ended since the previous reading. */
    public void ended(double allocated) {
        holding.add(0, 0, allocated);
        ended += allocated;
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

    /** Publishes the price. */
    public void reprice(long room) {
        double allocation = Math.max(own.cautious(Math.max(1, room)) + shared.typical(), trend());
        holding.rescale(Math.max(allocation, perBodyByte.typical() * bodyLengths.typical()));
        price = new Price(allocation, bodyLengths.typical(), perBodyByte.typical(), holding.share);
    }

    long samples() {
        return own.count() + bodyLengths.count();
    }

    /** What requests in flight show before they end: the highest median of any group of them. */
    private double trend() {
        int size = running.size();
        if (size == 0 || size < GROUP / 2 && samples() > 0) {
            return 0;
        }
        double trend = 0;
        for (int end = size; end > 0; end -= GROUP) {
            int start = Math.max(0, end - GROUP);
            List<Double> group = new ArrayList<>(running.subList(start, Math.min(size, start + GROUP)));
            group.sort(null);
            trend = Math.max(trend, group.get(samples() > 0 ? group.size() - GROUP / 2 : group.size() / 2));
        }
        return trend;
    }
}
