package dev.headroom.internal.estimate;

import dev.headroom.internal.estimate.Moments.Moment;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import java.util.ArrayList;
import java.util.List;

/**
 * What stays in one kind of memory when no request is in flight. It is the lowest of three upper bounds: what is in use,
 * a projection from the latest collection of any depth, and, while that is recent, one from the latest exact collection.
 */
public final class Resting {

    private static final Object BACKGROUND = new Object();
    private static final double SLIGHT = 0.2;

    private final Moments moments = new Moments();
    private final Rounding rounding = new Rounding();
    private final HeldMemory held = new HeldMemory();
    private final Projection anyCollection = new Projection(1 / 8.0);
    private final Projection exactCollection = new Projection(1 / 100.0);

    private boolean started;
    private boolean measured;
    private boolean concurrent;
    private Depth source = Depth.NONE;
    private long collectedAt;
    private long measuredAt;
    private long bytes;
    private double buffers;
    private double buffersAtExact;

    /** The least that rested at the exact collection before the latest. */
    private long sureBefore;

    /** The most that rested at the latest exact collection, as far as it and those before it can tell. */
    private double atMost;

    /**
     * Adds the allocation since the previous reading.
     *
     * @param background the part of it that belongs to no request
     */
    public void allocated(long now, double allocated, double background, long reserved, List<Cost> costs) {
        List<Seen> routes = new ArrayList<>(costs.size());
        for (Cost cost : costs) {
            routes.add(cost.seen());
            if (cost.holding.restingAtFirst < 0) {
                cost.holding.restingAtFirst = bytes;
                anyCollection.forget(cost);
                exactCollection.forget(cost);
            }
        }
        Moment moment = new Moment(now, allocated, background, reserved, routes);
        moments.add(moment);
        rounding.allocated(allocated);
        project(moment, 1, true);
    }

    /** Notes the server's buffers. They count as resting, yet come and go with a crowd, which would hide the change. */
    public void buffered(double now) {
        buffers = now;
    }

    /**
     * @param limit what resting and reserved memory may add up to
     * @param trust for how long an exact collection counts as recent
     */
    public Estimate estimate(long now, Usage usage, Sweep sweep, long limit, long trust) {
        if (!started) {
            started = true;
            collectedAt = now;
            anyCollection.settle(usage.used(), false, false, usage.max());
        }
        if (sweep.depth() != Depth.NONE) {
            settle(sweep, usage, Math.max(usage.max() / 64.0, (limit - bytes) / 8.0), recent(now, trust), now);
        }
        long proven = (long) Seen.sum(moments.latest().routes(), Seen::proven);
        long inUse = Math.min(usage.used(), Math.max(held.usualLeast(usage.used()), usage.used() - proven));
        long suspected = Math.min(inUse, anyCollection.estimate());
        boolean recent = recent(now, trust);
        // A concurrent collector gathers little old garbage, so its own latest word is the better one.
        bytes = recent && !concurrent
                ? Math.min(suspected, exactCollection.estimate() + (long) (atMost - exactCollection.base()))
                : suspected;
        held.proofs.revise(bytes, usage.max() / 64.0);
        return new Estimate(
                bytes,
                suspected,
                Math.min(bytes, (long) atMost),
                Math.min(bytes, sure()),
                proven,
                recent,
                source,
                now - collectedAt);
    }

    /** A concurrent collection errs most while requests run, and they are held back once it has found too much. */
    private long sure() {
        return concurrent ? Math.min(sureBefore, held.resting()) : held.resting();
    }

    private boolean recent(long now, long trust) {
        return measured && now - measuredAt < trust;
    }

    private void settle(Sweep sweep, Usage usage, double doubt, boolean comparable, long now) {
        boolean exact = sweep.depth().exact();
        Moments.Described moment = moments.describe(sweep, usage.used());
        double previousLive = held.previousLive();
        if (exact) {
            sureBefore = held.resting();
            atMost = Math.max(0, atMost + buffers - buffersAtExact);
            if (buffers < buffersAtExact) {
                held.fellTo(atMost);
            }
            buffersAtExact = buffers;
        }
        if (usage.totalled() && sweep.depth() != Depth.SOFT) {
            rounding.observe(moment, usage.max());
        } else {
            rounding.forget();
        }
        held.observe(moment, exact, comparable, doubt, now);
        moment.later().forEach(later -> project(later, -1, exact));

        // The estimate moves only as far as this collection shows it wrong: up to what no request can explain, or has
        // reserved, and down to what requests leave over.
        double explained = Math.min(moment.reserved(), moment.lingering() + Seen.sum(moment.routes(), Seen::expected));
        double least = moment.live() - explained;
        if (moment.concurrent() && anyCollection.estimate() - anyCollection.base() < doubt) {
            // These scatter upwards, so a small rise that was not foreseen takes two to show.
            least -= Math.max(0, Math.min(usage.max() / 16.0, moment.live() - previousLive));
        }
        least = Math.max(least, held.resting());
        double most = held.leftOver();
        if (exact) {
            atMost = Math.max(least, Math.min(comparable ? atMost : bytes, most));
            exactCollection.settle(least, comparable, true, usage.max());
            measured = true;
            measuredAt = now;
        }
        double any = exact ? atMost : Math.max(least, Math.min(anyCollection.base(), most));
        anyCollection.settle(any, source != Depth.NONE, moment.concurrent(), usage.max());

        moment.later().forEach(later -> project(later, 1, exact));
        concurrent |= moment.concurrent();
        for (Seen route : moment.routes()) {
            double left = Math.min(
                    anyCollection.left(route.cost()),
                    comparable && !concurrent ? exactCollection.left(route.cost()) : 1);
            // A cost that is learned from net growth may be far too high, so that a slight share of it still matters.
            route.cost().leaves = left < SLIGHT && usage.totalled() ? 0 : left;
        }
        source = sweep.depth();
        collectedAt = now;
    }

    private void project(Moment moment, int sign, boolean both) {
        for (Projection projection : both ? List.of(anyCollection, exactCollection) : List.of(anyCollection)) {
            projection.allocated(BACKGROUND, sign * moment.background());
            moment.routes().forEach(route -> projection.allocated(route.cost(), sign * route.ended()));
        }
    }

    /**
     * @param bytes the estimate to admit by
     * @param suspected what it would be without an exact collection, which may include garbage
     * @param measured what the latest exact collection found
     * @param sure what it proved, which is less while requests may hold some of it
     * @param held what requests in flight are proven to hold beside it
     * @param recent whether that collection is recent
     * @param source the depth of the latest collection
     * @param age the time since the latest collection
     */
    public record Estimate(
            long bytes, long suspected, long measured, long sure, long held, boolean recent, Depth source, long age) {}
}
