package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Cost;
import dev.headroom.internal.estimate.Sharing;
import dev.headroom.internal.limit.Resource;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds out who allocated one kind of memory between two readings, and tells each request and route. */
final class Attribution {

    private final Resource resource;
    private final Sharing sharing = new Sharing();

    private @Nullable Usage previous;
    private long previousTime;
    private double overcounted;
    private double rate;

    Attribution(Resource resource) {
        this.resource = resource;
    }

    /** Returns the bytes a nanosecond that were lately allocated at the most. */
    double rate() {
        return rate;
    }

    /**
     * @param counted the allocation that threads' counters explain
     * @param costs those of the routes in flight
     * @param parts those of the requests in flight, oldest first
     */
    Allocation update(
            long now, Usage usage, Traffic traffic, double counted, List<Cost> costs, List<Flight.Part> parts) {
        Usage before = Objects.requireNonNullElse(previous, usage);
        long elapsed = previous == null ? 0 : now - previousTime;
        previous = usage;
        previousTime = now;
        double allocated = usage.allocatedSince(before);
        rate = Math.max(rate * 0.9, allocated / Math.max(1e6, elapsed));

        double unexplained = allocated - counted - overcounted;
        // Threads are read after the total, so they may run ahead of it until the next reading.
        overcounted = Math.max(0, Math.min(counted, -unexplained));
        double overhead = resource.overhead(traffic.arrived(), traffic.record());
        double background = sharing.share(Math.max(0, unexplained), overhead, elapsed, costs);
        if (usage.totalled()) {
            parts.forEach(part -> part.shareAllocation(now));
        } else {
            costs.forEach(cost -> cost.learnFromGrowth(usage));
            parts.forEach(part -> part.shareGrowth(now));
        }
        return new Allocation(before, allocated, background);
    }

    /**
     * @param before the use at the previous reading
     * @param background the part of the bytes that belongs to no request
     */
    record Allocation(Usage before, double bytes, double background) {}
}
