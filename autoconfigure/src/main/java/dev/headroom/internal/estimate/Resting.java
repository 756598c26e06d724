package dev.headroom.internal.estimate;

import dev.headroom.internal.reading.Usage;
import java.util.List;

import dev.headroom.internal.reading.Collected.Depth;

/**
 * What stays in one kind of memory when no request is in flight. It is the lowest of three upper bounds: what is in use,
 * a projection from the latest collection of any depth, and, while that is recent, one from the latest exact collection.
 */
public final class Resting {

    private static final Object BACKGROUND = new Object();

    private final HeldMemory held = new HeldMemory();
    private final Projection anyCollection = new Projection();
    private final Projection exactCollection = new Projection();

    private boolean started;
    private boolean collected;
    private boolean measured;
    private long collectedAt;
    private long measuredAt;
    private Estimate estimate = new Estimate(0, 0, 0, false, Depth.NONE, 0);

    public Estimate estimate() {
        return estimate;
    }

    /**
     * @param after what the collection left, unless {@code depth} is none
     * @param background allocation that belongs to no request
     * @param limit what resting and reserved memory may add up to
     * @param trust for how long an exact collection counts as recent
     */
    public void update(long now, Usage usage, Depth depth, long after, List<Cost> costs, double background,
            long limit, long trust) {
        allocated(BACKGROUND, background);
        for (Cost cost : costs) {
            allocated(cost, cost.ended);
        }
        Depth source = estimate.source();
        if (!started) {
            started = true;
            collectedAt = now;
            anyCollection.settle(usage.used(), false, usage.max());
        }
        if (depth != Depth.NONE) {
            boolean comparable = measured && now - measuredAt < trust;
            double doubt = Math.max(usage.max() / 64.0, (limit - estimate.bytes()) / 8.0);
            held.observe(after, depth.exact(), comparable, costs, doubt, now);
            anyCollection.settle(Math.max(held.resting(), after - HeldMemory.expected(costs)), collected, usage.max());
            if (depth.exact()) {
                exactCollection.settle(held.resting(), comparable, usage.max());
                measured = true;
                measuredAt = now;
            }
            collected = true;
            collectedAt = now;
            source = depth;
        }
        long inUse = Math.max(held.resting(), usage.used() - (long) HeldMemory.proven(costs));
        long suspected = Math.min(Math.min(usage.used(), inUse), anyCollection.estimate());
        boolean recent = measured && now - measuredAt < trust;
        long bytes = recent ? Math.min(suspected, exactCollection.estimate()) : suspected;
        estimate = new Estimate(bytes, suspected, Math.min(bytes, held.resting()), recent, source, now - collectedAt);
    }

    private void allocated(Object origin, double bytes) {
        if (bytes > 0) {
            anyCollection.allocated(origin, bytes);
            exactCollection.allocated(origin, bytes);
        }
    }

    /**
     * @param bytes the estimate to admit by
     * @param suspected what it would be without an exact collection, which may include garbage
     * @param measured what the latest exact collection found
     * @param recent whether that collection is recent
     * @param source the depth of the latest collection
     * @param age the time since the latest collection
     */
    public record Estimate(long bytes, long suspected, long measured, boolean recent, Depth source, long age) {}
}
