package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.internal.estimate.Cost;
import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.estimate.Sharing;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Resource;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
    private double overcounted;
    private double rate;
    private boolean matters;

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
     * @param trust for how long an exact collection counts as recent
     */
    @Nullable
    Standing update(Reading reading, Limits limits, Traffic traffic, double counted, long trust) {
        Usage usage = resource.usage(reading, limits);
        if (usage == null) {
            budget.room = null;
            return null;
        }
        long now = reading.time();
        Usage before = Objects.requireNonNullElse(previous, usage);
        // Most services never use much of some kinds of memory, and should not pay for following requests in them.
        matters |= usage.allocatedEver() >= 0 || usage.used() > usage.max() / 32;
        List<Flight> flights = matters ? traffic.flights() : List.of();
        List<Cost> costs = new ArrayList<>();
        for (Route route : matters ? traffic.routes() : Set.<Route>of()) {
            costs.add(costOf.apply(route));
        }
        double unexplained = allocated(usage, before) - counted - overcounted;
        // Threads are read after the total, so they may run ahead of it until the next reading.
        overcounted = Math.max(0, Math.min(counted, -unexplained));
        double shareable = Math.max(0, unexplained - resource.overhead(traffic.arrived(), traffic.record()));
        double background = Math.max(0, unexplained)
                - shareable
                + sharing.share(shareable, previous == null ? 0 : now - previousTime, costs);
        boolean totalled = usage.allocatedEver() >= 0;
        for (Cost cost : totalled ? List.<Cost>of() : costs) {
            cost.learnFromGrowth(usage);
        }
        for (Flight flight : flights) {
            partOf.apply(flight).account(totalled, now);
        }
        rate = Math.max(rate * 0.9, allocated(usage, before) / Math.max(1e6, now - previousTime));
        previous = usage;
        previousTime = now;

        Bounds bounds = resource.bounds(usage, reading, limits);
        Sweep sweep = resource.sweep(usage, before, reading);
        if (sweep.depth() == Depth.PARTIAL && !limits.askForCollections()) {
            sweep = sweep.as(Depth.FULL);
        }
        // Memory without a total is freed some time after it dies, so it can rightly exceed what is reserved.
        resting.allocated(now, allocated(usage, before), background, totalled ? budget.inFlight() : usage.max(), costs);
        Resting.Estimate estimate = resting.estimate(now, usage, sweep, bounds.limit(), trust);
        Room room = new Room(bounds, estimate.bytes());
        costs.forEach(cost -> cost.reprice(room.size()));
        for (Flight flight : flights) {
            Flight.Part part = partOf.apply(flight);
            if (!flight.ended && !flight.ticket.shadow) {
                part.hold.resize(part.due(now), budget.reserved);
            }
            if (flight.ticket.released()) {
                part.hold.release(budget.reserved);
            }
        }
        budget.room = room;
        boolean wanted = budget.wanted;
        budget.wanted = false;
        return new Standing(usage, bounds, estimate, budget.inFlight(), wanted, sweep.depth(), verdict.shut());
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

    /** Returns how long what is neither resting nor reserved would last if all allocation stayed. */
    double nanosToFill() {
        Room room = budget.room;
        return room == null ? 0 : Math.max(0, room.size() - budget.reserved.get()) / (rate + 1e-9);
    }

    private static double allocated(Usage usage, Usage before) {
        boolean totalled = usage.allocatedEver() >= 0 && before.allocatedEver() >= 0;
        return Math.max(0, totalled ? usage.allocatedEver() - before.allocatedEver() : usage.used() - before.used());
    }
}
