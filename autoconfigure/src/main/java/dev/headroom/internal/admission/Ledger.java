package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.internal.estimate.Cost;
import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Resource;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sampler's books for one kind of memory: what rests, and what each request should reserve. */
final class Ledger {

    final Budget budget;

    private final Resource resource;
    private final Function<Route, Cost> costOf;
    private final Function<Flight, Flight.Part> partOf;
    private final Attribution attribution;
    private final Resting resting = new Resting();
    private final Verdict verdict = new Verdict();

    private boolean matters;

    Ledger(Resource resource, Budget budget, Function<Route, Cost> costOf, Function<Flight, Flight.Part> partOf) {
        this.resource = resource;
        this.attribution = new Attribution(resource);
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
        // Most services never use much of some kinds of memory, and should not pay for following requests in them.
        matters |= usage.totalled() || usage.used() > usage.max() / 32;
        List<Flight.Part> parts = matters ? each(traffic.flights(), partOf) : List.of();
        List<Cost> costs = matters ? each(traffic.routes(), costOf) : List.of();
        Attribution.Allocation allocation = attribution.update(now, usage, traffic, counted, costs, parts);

        Bounds bounds = resource.bounds(usage, reading, limits);
        Sweep sweep = resource.sweep(usage, allocation.before(), reading);
        if (sweep.depth() == Depth.PARTIAL && !limits.askForCollections()) {
            sweep = sweep.as(Depth.FULL);
        }
        long mostHeld = resource.freedLate() ? usage.max() : budget.inFlight();
        resting.allocated(now, allocation.bytes(), allocation.background(), mostHeld, costs);
        resting.buffered(resource.buffers(traffic.open(), traffic.mostAtOnce()));
        Resting.Estimate estimate = resting.estimate(now, usage, sweep, bounds.limit(), trust);
        Room room = Room.of(bounds, estimate);
        costs.forEach(cost -> cost.reprice(room.size()));
        parts.forEach(part -> part.reprice(budget, now));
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
            budget.room = new Room(standing.bounds(), standing.resting().bytes() - lent, 0);
        }
        return verdict.shut() ? standing.bounds().restingReason() : Reason.NONE;
    }

    /** Returns how long what is neither resting nor reserved would last if all allocation stayed. */
    double nanosToFill() {
        Room room = budget.room;
        return room == null ? 0 : Math.max(0, room.size() - budget.reserved.get()) / (attribution.rate() + 1e-9);
    }

    private static <T, R> List<R> each(Collection<T> items, Function<T, R> part) {
        List<R> parts = new ArrayList<>(items.size());
        for (T item : items) {
            parts.add(part.apply(item));
        }
        return parts;
    }
}
