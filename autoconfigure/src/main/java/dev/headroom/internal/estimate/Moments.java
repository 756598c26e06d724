package dev.headroom.internal.estimate;

import dev.headroom.internal.reading.Sweep;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The readings since the latest collection. A concurrent collection frees nothing that is allocated while it runs, so
 * what it leaves, less that allocation, is what was live when it began. This finds the requests of that moment.
 */
final class Moments {

    private static final int MOST = 512;

    private final Deque<Moment> moments = new ArrayDeque<>();

    void add(Moment moment) {
        if (moments.size() == MOST) {
            moments.removeFirst();
        }
        moments.addLast(moment);
    }

    Moment latest() {
        return moments.getLast();
    }

    /** Returns the moment that a collection describes, and keeps only the latest reading. */
    Described describe(Sweep sweep, long used) {
        Moment latest = moments.removeLast();
        List<Moment> later = new ArrayList<>();
        Moment moment = latest;
        double allocated = 0;
        // The first of them belongs to the previous collection, and the latest may lie after the end of this one.
        while (moments.size() > 1 && latest.time - moments.getLast().time <= sweep.concurrentNanos()) {
            allocated += moment == latest ? 0 : moment.allocated;
            later.add(moment);
            moment = moments.removeLast();
        }
        boolean concurrent = sweep.concurrentNanos() > 0;
        // Often the very allocation that caused a collection comes after it.
        double after = moment != latest ? 0 : Math.max(0, Math.min(moment.background, used - sweep.after()));
        later.add(new Moment(moment.time, 0, after, 0, moment.routes));
        // A request that ended just before may still have been seen alive.
        List<Seen> justBefore = moments.isEmpty() ? List.of() : moments.getLast().routes;
        later.add(new Moment(moment.time, 0, 0, 0, justBefore));
        double reserved = Math.max(moment.reserved, moments.isEmpty() ? 0 : moments.getLast().reserved);
        moments.clear();
        moments.add(latest);
        return new Described(
                Math.max(0, sweep.after() - allocated),
                Seen.sum(justBefore, route -> route.holding().share * route.ended()),
                reserved,
                moment.routes,
                later,
                concurrent);
    }

    /**
     * @param allocated all allocation since the previous reading
     * @param background the part of it that belongs to no request
     */
    record Moment(long time, double allocated, double background, double reserved, List<Seen> routes) {}

    /**
     * @param live an upper bound on what was live
     * @param lingering the most of it that belonged to requests that had just ended
     * @param reserved the most that was reserved at that time
     * @param later the allocation whose fate the collection does not show
     */
    record Described(
            double live, double lingering, double reserved, List<Seen> routes, List<Moment> later, boolean concurrent) {

        double allocatedSince() {
            return later.stream().mapToDouble(Moment::allocated).sum();
        }
    }
}
