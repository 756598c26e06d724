package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.internal.estimate.Cost;
import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.estimate.Sharing;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Resource;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

import dev.headroom.internal.reading.Collected.Depth;

/** The sampler's books for one kind of memory: who allocated it, what rests, and what each request should reserve. */
final class Ledger {

    final Budget budget;

    private final Resource resource;
    private final Function<Route, Cost> costOf;
    private final Function<Flight, Flight.Part> partOf;
    private final Sharing sharing = new Sharing();
    private final Resting resting = new Resting();
    private final Verdict verdict = new Verdict();

    private @Nullable Usage previous;
    private long previousTime;
    private long collections;
    private double overcounted;

    Ledger(Resource resource, Budget budget, Function<Route, Cost> costOf, Function<Flight, Flight.Part> partOf) {
        this.resource = resource;
        this.budget = budget;
        this.costOf = costOf;
        this.partOf = partOf;
    }

    /**
     * Returns where this kind of memory stands, or {@code null} if it is not watched.
     *
     * @param counted the allocation that threads' counters explain
     * @param overhead the allocation that is the server's own
     * @param trust for how long an exact collection counts as recent
     */
    @Nullable Standing update(Reading reading, Limits limits, Traffic traffic, double counted, double overhead,
            long trust) {
        Usage usage = resource.usage(reading, limits);
        if (usage == null) {
            budget.room = null;
            return null;
        }
        long now = reading.time();
        Usage before = Objects.requireNonNullElse(previous, usage);
        List<Cost> costs = traffic.routes().stream().map(costOf).toList();
        double unexplained = allocated(usage, before) - counted - overcounted;
        // Threads are read after the total, so they may run ahead of it until the next reading.
        overcounted = Math.max(0, Math.min(counted, -unexplained));
        double shareable = Math.max(0, unexplained - overhead);
        double background = Math.max(0, unexplained) - shareable
                + sharing.share(shareable, previous == null ? 0 : now - previousTime, costs);
        // Without a running total, what is freed hides what is allocated in the same interval.
        boolean lossy = usage.allocatedEver() < 0
                && (usage.used() < before.used() || reading.collected().count() != collections);
        traffic.flights().forEach(flight -> partOf.apply(flight).account(lossy));
        previous = usage;
        previousTime = now;
        collections = reading.collected().count();

        Bounds bounds = resource.bounds(usage, reading, limits);
        Depth depth = resource.depth(usage, before, reading);
        if (depth == Depth.PARTIAL && !limits.askForCollections()) {
            depth = Depth.FULL;
        }
        long after = resource.after(usage, reading);
        resting.update(now, usage, depth, after, costs, background, bounds.limit(), trust);
        Room room = new Room(bounds, resting.estimate().bytes());
        costs.forEach(cost -> cost.reprice(room.size()));
        for (Flight flight : traffic.flights()) {
            Flight.Part part = partOf.apply(flight);
            if (!flight.ended && !flight.ticket.shadow) {
                part.hold.resize(part.due(now), budget.reserved);
            }
        }
        budget.room = room;
        boolean wanted = budget.wanted;
        budget.wanted = false;
        return new Standing(usage, bounds, resting.estimate(), budget.reserved.get(), wanted, depth, after, verdict.shut());
    }

    /**
     * Returns why resting memory shuts the gate, or none.
     *
     * @param doubted whether a collection is still to come that may show it to be less
     */
    Reason judge(Standing standing, boolean doubted, Limits limits, long now) {
        verdict.update(standing, doubted, limits, now);
        long lent = verdict.lent(standing.bounds());
        if (lent > 0) {
            budget.room = new Room(standing.bounds(), standing.resting().bytes() - lent);
        }
        return verdict.shut() ? standing.bounds().restingReason() : Reason.NONE;
    }

    private static double allocated(Usage usage, Usage before) {
        boolean totalled = usage.allocatedEver() >= 0 && before.allocatedEver() >= 0;
        return Math.max(0, totalled ? usage.allocatedEver() - before.allocatedEver() : usage.used() - before.used());
    }
}
