package dev.headroom.internal.estimate;

import java.util.List;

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

    private double resting;
    private double lowestLive = Double.MAX_VALUE;

    /** Returns resting memory as of the latest exact collection, erring low. */
    long resting() {
        return (long) resting;
    }

    /** Returns the most that requests held, by what is known of their routes. */
    static double expected(List<Cost> costs) {
        double held = 0;
        for (Cost cost : costs) {
            held += cost.holding.share * cost.holding.most;
        }
        return held;
    }

    /** Returns the least that requests hold, by what is proven of their routes. */
    static double proven(List<Cost> costs) {
        double held = 0;
        for (Cost cost : costs) {
            Holding holding = cost.holding;
            held += holding.proven && holding.share >= 1 ? Math.min(holding.least, holding.peak) : 0;
        }
        return held;
    }

    /**
     * @param exact whether {@code live} is free of garbage
     * @param comparable whether the previous exact collection is recent enough to compare with
     */
    void observe(double live, boolean exact, boolean comparable, List<Cost> costs, double doubt, long now) {
        lowestLive = Math.min(lowestLive, live);
        if (live < resting - doubt / 2) {
            // Resting memory fell by an unknown amount, so this says nothing about requests.
            resting = Math.max(Math.min(lowestLive, live) / 2, live - expected(costs));
        } else {
            resting = Math.min(resting, live);
            if (exact) {
                absorb(live, comparable, costs, doubt);
            }
            bound(live - resting, exact, costs, doubt, now);
        }
        if (exact) {
            resting = Math.min(resting, Math.max(lowestLive, live - proven(costs)));
            costs.forEach(cost -> cost.holding.mostBefore = cost.holding.most);
        }
    }

    /** Gives unexpected live memory to the routes whose allocation grew with it, and the remainder to resting. */
    private void absorb(double live, boolean comparable, List<Cost> costs, double doubt) {
        double surplus = live - resting - expected(costs) - doubt / 2;
        double grown = costs.stream().mapToDouble(cost -> grown(cost.holding)).sum();
        if (comparable && surplus > 0 && grown > doubt) {
            double allocated = costs.stream().mapToDouble(cost -> cost.holding.most).sum();
            double highest = surplus > doubt && live - resting <= Holding.HIGHEST * allocated + doubt
                    ? Holding.HIGHEST : 1;
            for (Cost cost : costs) {
                Holding holding = cost.holding;
                if (grown(holding) > 0 && holding.share < highest) {
                    double bytes = grown(holding) * Math.min(highest, surplus / grown);
                    holding.share = Math.min(highest, holding.share + bytes / holding.most);
                }
            }
        }
        double rise = Math.max(0, live - resting - expected(costs));
        resting += rise;
        costs.forEach(cost -> cost.holding.peak = Math.max(0, cost.holding.peak - rise));
    }

    private static double grown(Holding holding) {
        return Math.max(0, holding.most - holding.mostBefore);
    }

    private static void bound(double held, boolean exact, List<Cost> costs, double doubt, long now) {
        double expected = expected(costs);
        for (Cost cost : costs) {
            Holding holding = cost.holding;
            double part = expected > 0 ? holding.share * holding.most / expected : 0;
            double bytes = held * Math.min(1, OVERLAP * part);
            if (exact) {
                holding.peak = Math.max(holding.peak, Math.min(bytes, holding.share * holding.most));
            }
            if (part > 0) {
                holding.lower(bytes, doubt * part, cost.samples() > 0, now);
            }
            holding.proven = holding.peak >= 2 * doubt;
        }
    }
}
