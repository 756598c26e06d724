package dev.headroom.internal.sampler;

import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import java.util.Collection;
import java.util.function.Supplier;

/**
 * What stays in the heap when no request is in flight: what the latest collection left, less what requests held, plus
 * what is forecast to stay of the allocation since.
 */
final class Resting {
    /** The doubt given to a collection, as a share of the room. It bounds each step of concurrency at sixteenfold. */
    private static final double DOUBT = 1 / 16.0;

    /** The same at least, as a share of the heap. */
    private static final double LEAST_DOUBT = 1 / 128.0;

    private final Timeline timeline = new Timeline();
    private final Proofs proofs = new Proofs();
    private final Blame blame = new Blame();
    private double bytes = Double.MAX_VALUE;
    private double measured = Double.MAX_VALUE;
    private double learnedAt;
    private double left;
    private double doubt;
    private boolean news;
    private Depth source = Depth.NONE;
    private long collectedAt;
    private boolean everExact;
    private boolean everLoose;
    private long exactAt;

    /** @param trust for how long an exact collection speaks for resting memory */
    void update(
            Reading reading, Bounds bounds, Timeline.Mark mark, Supplier<Collection<Leftover>> sources, long trust) {
        long now = reading.time();
        long used = reading.heap().used();
        if (measured == Double.MAX_VALUE) {
            learnedAt = used;
            collectedAt = now;
        }
        proofs.used(used, now, trust);
        bytes = Math.min(bytes, used) + mark.forecast();
        doubt = Math.max(LEAST_DOUBT * bounds.max(), DOUBT * (bounds.limit() - bytes));
        timeline.add(mark, doubt);
        Sweep sweep = reading.collected().sweep();
        if (sweep.depth() != Depth.NONE) {
            // What a young collection leaves includes old garbage, so for a while after an exact one it can
            // only lower. A concurrent cycle covers the whole heap.
            Timeline.Moment moment = timeline.moment(sweep);
            boolean believed = sweep.loose()
                    ? moment.live() > bounds.limit()
                    : sweep.depth().exact() || sweep.concurrentNanos() > 0 || !everExact || now - exactAt > trust;
            collected(sweep, moment, believed, now);
            // Halfway to the limit a leak must be found now, even by a collection that has only failed to lower the
            // forecast.
            if (believed || !sweep.loose() && measured - learnedAt > bounds.restingLimit() - measured) {
                // Swings within the drift would add up on the busiest route.
                double level = Math.max(measured, Math.min(learnedAt, measured + bounds.drift()));
                blame.apportion(level - learnedAt, sources.get(), bounds.max());
                learnedAt = level;
            }
            sources.get().forEach(source -> judge(source, bounds));
        }
        bytes = Math.min(bytes, used);
        measured = Math.min(measured, bytes);
        mark.loads().forEach(load -> judge(load.profile().leftover, bounds));
    }

    private void judge(Leftover source, Bounds bounds) {
        blame.judge(source, bounds.restingLimit() - bytes, bounds, everLoose);
    }

    /** Moves the estimate only as far as the collection shows it to be wrong. */
    private void collected(Sweep sweep, Timeline.Moment moment, boolean believed, long now) {
        boolean exact = sweep.depth().exact();
        double expected = Math.max(0, bytes - moment.later());
        left = moment.live();
        double suspected = moment.live() - Load.sum(moment.loads(), Load::heldAtMost);
        news = proofs.learn(moment, exact && !moment.blurred(doubt), expected, doubt, now);
        double most = moment.live() - (exact ? Load.sum(moment.loads(), Load::heldAtLeast) : 0);
        double least = Math.max(Math.min(moment.live(), proofs.sure()), believed ? suspected : 0);
        double found = Math.max(least, Math.min(expected, most));
        news |= Math.abs(found - expected) > doubt;
        measured = found;
        bytes = found + moment.later();
        source = sweep.depth();
        collectedAt = now;
        everExact |= exact;
        everLoose |= sweep.loose();
        exactAt = exact ? now : exactAt;
    }

    /** @param allocatedInFlight what the requests in flight have allocated */
    Estimate estimate(long now, double allocatedInFlight) {
        boolean opportune = allocatedInFlight < doubt && bytes - proofs.sure() > 2 * doubt;
        return new Estimate((long) bytes, (long) measured, (long) left, source, now - collectedAt, news, opportune);
    }
}
