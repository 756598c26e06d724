package dev.headroom.internal.estimate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Splits what a collection leaves into resting memory and what requests hold.
 *
 * <p>Only the sum can be measured, so this works with bounds. Requests hold no more than they have allocated, so live
 * memory beyond that is resting. They hold no more than what is live above resting memory, so any collection, even a
 * young one, gives an upper bound on each route's held share. A doubt is added to that bound, which lets a route's
 * concurrency grow only in steps that the next collection can check.
 */
final class HeldMemory {

    /** Each route is charged this multiple of its likely part, because which route holds what cannot be seen. */
    private static final double OVERLAP = 2;

    private static final double LEVEL = 0.25;
    private static final double COMPARABLE = 5e9;

    final Proofs proofs = new Proofs();

    private double resting;
    private double previousLive;
    private double leftOver;

    /** The least that was ever in use, or that any collection has left. */
    private double lowestLive = Double.MAX_VALUE;

    /** The lowest that recent exact collections left, which resting memory cannot exceed. */
    private double lowestRecent;

    private Moments.@Nullable Described before;

    /** The recent exact collection at which least was in flight. */
    private Moments.@Nullable Described quietest;

    private long quietestAt;

    /** Returns resting memory as of the latest exact collection, erring low. */
    long resting() {
        return (long) resting;
    }

    /** Notes what is in use, and returns what resting memory seldom falls below. */
    long usualLeast(long used) {
        lowestLive = Math.min(lowestLive, used);
        return (long) Math.max(resting, lowestLive);
    }

    void fellTo(double bytes) {
        resting = Math.min(resting, bytes);
    }

    double previousLive() {
        return previousLive;
    }

    /** Returns what the latest collection left beside what requests probably held. */
    double leftOver() {
        return leftOver;
    }

    /**
     * Returns what a collection leaves beside what requests held. A pause can catch requests that have let go and not yet
     * ended, so the exact collection before must agree.
     */
    private double leftOver(Moments.Described moment, ToDoubleFunction<Seen> held, boolean comparable) {
        double now = moment.live() - Seen.sum(moment.routes(), held);
        double then = comparable && before != null ? before.live() - Seen.sum(before.routes(), held) : 0;
        return Math.max(lowestLive, Math.min(moment.live(), Math.max(now, then)));
    }

    /**
     * @param exact whether what was live is free of garbage
     * @param comparable whether the previous exact collection is recent enough to compare with
     */
    void observe(Moments.Described moment, boolean exact, boolean comparable, double doubt, long now) {
        double live = moment.live();
        List<Seen> routes = moment.routes();
        lowestLive = Math.min(lowestLive, live);
        if (live < resting - doubt / 2) {
            // Resting memory fell by an unknown amount, so this says nothing about requests.
            resting = Math.max(lowestLive / 2, live - moment.lingering() - Seen.sum(routes, Seen::expected));
            lowestRecent = live;
        } else {
            resting = Math.min(resting, live);
            // What a concurrent collection leaves scatters upwards, so it takes two to show that more is live.
            double sure = moment.concurrent() ? Math.min(live, previousLive) : live;
            if (exact) {
                if (comparable) {
                    absorb(sure - moment.lingering(), routes, doubt, moment.concurrent());
                }
                raise(sure - moment.lingering() - Seen.sum(routes, Seen::expected), routes);
                lowestRecent = Math.max(resting, comparable ? Math.min(lowestRecent, live) : live);
                if (comparable && quietest != null) {
                    compare(moment, quietest, doubt);
                }
            }
            bound(moment, exact, sure, doubt, now);
        }
        previousLive = live;
        for (Seen route : routes) {
            Holding holding = route.holding();
            if (route.least() > doubt / 4) {
                holding.staying = Math.max(0, Math.min(1, (live - holding.restingAtFirst) / route.least()));
            }
        }
        leftOver = leftOver(moment, Seen::likely, comparable);
        if (exact) {
            resting = Math.min(resting, leftOver(moment, Seen::proven, comparable));
            before = moment;
            if (quietest == null
                    || !comparable
                    || now - quietestAt > COMPARABLE
                    || Seen.sum(routes, Seen::most) < Seen.sum(quietest.routes(), Seen::most)) {
                quietest = moment;
                quietestAt = now;
            }
        }
    }

    /** Gives unexpected live memory to the routes whose allocation grew with it. */
    private void absorb(double live, List<Seen> routes, double doubt, boolean concurrent) {
        double surplus = live - resting - Seen.sum(routes, Seen::expected) - doubt / 2;
        double grown = Seen.sum(routes, this::grown);
        if (surplus > 0 && grown > doubt) {
            // Proof of rounding is slow to come from a concurrent collector, so there a surplus is taken for it.
            boolean rounded = concurrent
                    && surplus > doubt
                    && live - resting <= Holding.HIGHEST * Seen.sum(routes, Seen::most) + doubt;
            double highest = rounded ? Holding.HIGHEST : 1;
            for (Seen route : routes) {
                Holding holding = route.holding();
                if (grown(route) > 0 && holding.share < highest) {
                    double bytes = grown(route) * Math.min(highest, surplus / grown);
                    holding.share = Math.min(highest, holding.share + bytes / route.most());
                }
            }
        }
    }

    /** If live memory stayed level while the allocation in flight changed much, it is resting and not held. */
    private void compare(Moments.Described now, Moments.Described then, double doubt) {
        double most = Seen.sum(now.routes(), Seen::most);
        double change = Math.max(
                Seen.sum(now.routes(), Seen::least) - Seen.sum(then.routes(), Seen::most),
                Seen.sum(then.routes(), Seen::least) - most);
        double slope = Math.abs(now.live() - then.live()) / change;
        if (change > doubt / 2 && slope < LEVEL) {
            raise(Math.min(lowestRecent, now.live() - slope * most), now.routes());
        }
    }

    private void raise(double to, List<Seen> routes) {
        double rise = Math.max(0, to - resting);
        resting += rise;
        routes.forEach(route -> route.holding().peak = Math.max(0, route.holding().peak - rise));
    }

    private double grown(Seen route) {
        List<Seen> then = before == null ? List.of() : before.routes();
        return Math.max(0, route.most() - Seen.sum(then, other -> other.cost() == route.cost() ? other.most() : 0));
    }

    private void bound(Moments.Described moment, boolean exact, double sure, double doubt, long now) {
        double measured = exact ? sure - resting : 0;
        List<Seen> routes = moment.routes();
        double expected = Seen.sum(routes, Seen::expected);
        for (Seen route : routes) {
            Holding holding = route.holding();
            double part = expected > 0 ? route.expected() / expected : 0;
            double charged = Math.min(1, OVERLAP * part);
            holding.seenToHold(Math.min(measured * charged, route.expected()), route.requests());
            if (part > 0) {
                double phantoms = moment.concurrent() ? phantoms(holding, doubt) : 0;
                double share = holding.share;
                holding.lower(route, (moment.live() - resting) * charged, Math.max(doubt, phantoms) * part, exact, now);
                if ((moment.concurrent() || holding.proven) && holding.share < share) {
                    proofs.add(route, resting);
                }
            }
            // A route that makes much garbage also leaves much of it to a concurrent collection.
            holding.proven = holding.peak >= (moment.concurrent() && holding.share < 0.5 ? 4 : 2) * doubt;
        }
    }

    /** A concurrent collection may have mistaken a dead request or two for resting memory, but no more than rests. */
    private double phantoms(Holding holding, double doubt) {
        return Math.min(resting, Math.min(2 * holding.allocation, 4 * doubt));
    }
}
