package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.cost.Price;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.HeapFigures;

/**
 * Whether a request fits in the heap. It does if
 *
 * <pre>resting + reserved + required &lt;= top</pre>
 *
 * <p>The top is a little over the heap's limit. What is required is the request's cost with some room to spare, and
 * never less than a margin that grows with the cost. So as resting memory nears the limit, costly requests stop first.
 *
 * @param resting the figure for resting memory to judge by
 * @param doubtful whether much of that figure is still to be confirmed by a collection
 */
record AdmissionRule(Bounds bounds, long resting, boolean doubtful) {

    /** A shape is light while its requests in flight cost no more than this share of the heap together. */
    static final double LIGHT = 1 / 64.0;

    /** The share of the heap that low priority leaves to the others. */
    private static final double LOW_PRIORITY_GAP = 0.1;

    /** The margin grows with the cost, and is at its widest for a cost of this share of the heap. */
    private static final double COSTLY = 1 / 512.0;

    /**
     * A crowd keeps room spare for this many of its largest requests. An array needs its room in one piece, several large
     * requests may come together, and while one compresses an older JVM cannot collect.
     */
    private static final int SPARE_REQUESTS = 3;

    /** The share of the heap that is kept spare at most. */
    private static final double MOST_SPARE = 0.25;

    /** A cost errs on the safe side, and may be this many times what a collection finds. */
    private static final double COST_ERROR = 1.5;

    /** The share of the room that a lone request waits for if its cost is more. */
    private static final double ALONE = 0.75;

    /** Judges by a figure that is not in doubt. */
    AdmissionRule(Bounds bounds, long resting) {
        this(bounds, resting, false);
    }

    /** Judges by the estimate, with the bytes that work has left behind since the reading. */
    static AdmissionRule byEstimate(HeapFigures heap, long leftBehind) {
        return new AdmissionRule(heap.bounds(), heap.estimate() + leftBehind, heap.doubtful(leftBehind));
    }

    /**
     * @param inFlight how many other requests of its shape are in flight
     * @param reserved what all work in flight has reserved
     */
    boolean fits(Price price, Priority priority, int inFlight, long reserved) {
        long room = top(priority) - resting;
        if (priority != Priority.LOW && isLight(price, inFlight)) {
            // Costs that rise under requests in flight can overbook the heap, which must not stop a bystander.
            return margin(price, priority, inFlight) <= room;
        }
        return reserved + required(price, priority, inFlight) <= room;
    }

    /** Whether only the spare room keeps a request out, while those in flight are too few to bring on a shortage. */
    boolean fitsWithoutSpare(Price price, Priority priority, long reserved) {
        boolean tooFew = reserved <= COST_ERROR * (bounds.shortageLevel() - resting);
        return tooFew && resting + reserved + price.cost() <= top(priority) - bounds.stretch();
    }

    /** Returns the room that a request needs beside what is reserved. */
    long required(Price price, Priority priority, int inFlight) {
        if (inFlight == 0) {
            return Math.max(loneCost(price, top(priority) - resting), margin(price, priority, 0));
        }
        if (priority == Priority.CRITICAL) {
            return price.cost();
        }
        long spare = Math.min(SPARE_REQUESTS * price.largest(), mostSpare());
        return Math.max(price.cost() + Math.max(spare, bounds.stretch()), widestMargin(price));
    }

    /** Only running a request can correct its cost, so resting memory keeps a lone one out only by a measured cost. */
    private long loneCost(Price price, long room) {
        // A declared cost that could never fit is more likely a mistake, and must not shut its route for good.
        long certain = price.measured() > bounds.limit() ? bounds.limit() / 2 : price.measured();
        return Math.min(price.cost(), Math.max(certain, (long) (ALONE * room)));
    }

    private long margin(Price price, Priority priority, int inFlight) {
        if (priority == Priority.CRITICAL) {
            return 0;
        }
        long cost = inFlight == 0 ? Math.min(price.cost(), price.repeated()) : price.cost();
        return (long) (widestMargin(price) * Math.min(1, cost / (COSTLY * bounds.max())));
    }

    long top(Priority priority) {
        return switch (priority) {
            case LOW -> bounds.limit() + bounds.stretch() - (long) (LOW_PRIORITY_GAP * bounds.max());
            case NORMAL -> bounds.limit() + bounds.stretch();
            case CRITICAL -> bounds.limit() + bounds.margin() / 2;
        };
    }

    boolean isLight(Price price, int inFlight) {
        return (double) price.cost() * (inFlight + 1) <= LIGHT * bounds.max();
    }

    /** Returns the reason to give for a request that does not fit. */
    Reason refusalReason() {
        boolean restingAlone = resting + bounds.stretch() + bounds.cheapReserve() > top(Priority.NORMAL);
        return restingAlone ? bounds.restingReason() : bounds.reservedReason();
    }

    /** A leak must stop early enough that the collector's drift cannot take resting memory over the limit later. */
    private long widestMargin(Price price) {
        return bounds.stretch() + (mayLeak(price) ? bounds.cheapReserve() : bounds.leastCheapReserve());
    }

    /** A new shape can fill the heap before any collection has judged it, so it counts as leaking until there has been one. */
    private boolean mayLeak(Price price) {
        return switch (price.probation()) {
            case LEAKING -> true;
            case UNTRIED -> doubtful;
            case CLEARED -> false;
        };
    }

    private long mostSpare() {
        return (long) (MOST_SPARE * bounds.max());
    }
}
