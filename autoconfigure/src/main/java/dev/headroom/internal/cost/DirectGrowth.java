package dev.headroom.internal.cost;

import java.util.List;

/** Puts the growth of direct buffer memory down to the requests that ran while it grew. */
public final class DirectGrowth {

    /** Less growth than this is more likely the server's own. */
    private static final long SLIGHT = 64 * 1024;

    /** The JDK keeps a small direct buffer for each thread that uses a socket. */
    private static final long PER_THREAD = 16 * 1024;

    private int mostGrowths;
    private int openBefore;
    private long previous = Long.MAX_VALUE;

    /**
     * Returns how much of the direct memory in use the requests in flight have taken of their reservations.
     *
     * @param open how many requests run or wait
     */
    public long update(long used, int open, WorkInFlight inFlight) {
        double growth = (double) used - previous;
        long serversOwn = SLIGHT + PER_THREAD * Math.max(0, open - openBefore);
        previous = used;
        openBefore = open;
        inFlight.works().forEach(work -> work.capDirect(used - Math.max(0, growth)));
        if (growth >= serversOwn) {
            blame(growth, inFlight.models());
        }
        return (long) inFlight.works()
                .filter(work -> !work.ended())
                .mapToDouble(
                        work -> Math.min(work.direct(), work.model().direct().cost()))
                .sum();
    }

    private void blame(double growth, List<CostModel> models) {
        List<CostModel> present =
                models.stream().filter(model -> !suspects(model).isEmpty()).toList();
        int highest = mostGrowths;
        for (CostModel model : present) {
            DirectCost direct = model.direct();
            List<TrackedWork> works = suspects(model);
            boolean firstForOne = works.stream().anyMatch(work -> work.direct() == 0);
            direct.sawGrowth(share(growth, works, direct.cost()));
            if (firstForOne) {
                direct.countGrowth(present.size() == 1, () -> mostGrowths);
            }
            highest = Math.max(highest, direct.growths());
        }
        mostGrowths = highest;
    }

    private static List<TrackedWork> suspects(CostModel model) {
        return model.works().stream()
                .filter(work -> !work.meter().tookNoDirectMemory())
                .toList();
    }

    /** Gives each request what it has yet to take of its cost, and all a part of the rest. Returns the most that one got. */
    private static double share(double growth, List<TrackedWork> works, long cost) {
        double rest = growth;
        for (TrackedWork work : works) {
            double expected = Math.min(rest, Math.max(0, cost - work.direct()));
            work.addDirect(expected);
            rest -= expected;
        }
        double most = 0;
        for (TrackedWork work : works) {
            work.addDirect(rest / works.size());
            // The growths of a pool that churns must not add up for a request that only waits beside it.
            most = Math.max(most, work.idle() ? Math.min(growth, work.direct()) : work.direct());
        }
        return most;
    }
}
