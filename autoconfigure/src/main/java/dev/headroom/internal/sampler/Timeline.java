package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Sweep;
import java.util.ArrayList;
import java.util.List;

/**
 * The readings since the latest collection. A concurrent collection frees nothing that is allocated while it runs, so
 * what it leaves, less that allocation, is what was live when it began. This finds the requests of that moment.
 */
final class Timeline {
    /** Ten seconds of readings, which is longer than a concurrent collection takes. */
    private static final int MOST = 512;

    private final List<Mark> marks = new ArrayList<>();
    private double released;
    private long releasedAt = Long.MIN_VALUE;

    /** @param doubt how much requests must have let go of for it to matter */
    void add(Mark mark, double doubt) {
        released += mark.released;
        if (released > doubt) {
            released = 0;
            releasedAt = mark.time;
        }
        if (marks.size() == MOST) {
            marks.subList(0, MOST / 2).clear();
        }
        marks.add(mark);
    }

    /** Returns the moment that a collection describes, and keeps only the latest reading. */
    Moment moment(Sweep sweep) {
        int last = marks.size() - 1;
        long began = marks.get(last).time - sweep.concurrentNanos();
        int at = last;
        double during = 0;
        double forecast = marks.get(last).forecast;
        // The latest reading may lie after the collection's end, so what it saw allocated is not taken off.
        for (; at > 1 && marks.get(at - 1).time > began; at--) {
            during += at == last ? 0 : marks.get(at).allocated;
            forecast += marks.get(at - 1).forecast;
        }
        // A major cycle of generational ZGC begins up to twice as early, and keeps the old objects that were live then.
        // A clearing of soft references is measured some time after its last collection.
        boolean stale = releasedAt > began - sweep.concurrentNanos() || sweep.depth() == Depth.SOFT;
        Mark then = marks.get(at);
        Moment moment = new Moment(Math.max(0, sweep.after() - during), then.loads, then.open, forecast, during, stale);
        marks.subList(0, last).clear();
        return moment;
    }

    /**
     * @param allocated all allocation since the previous reading
     * @param forecast the part of it that is taken to stay
     * @param released what the requests that have ended since had allocated
     * @param open how many requests wait or are in flight
     */
    record Mark(long time, double allocated, double forecast, double released, int open, List<Load> loads) {}

    /**
     * @param live an upper bound on what was live
     * @param later what is forecast to stay of the allocation whose fate the collection does not show
     * @param during that allocation
     * @param stale whether it may have kept what earlier requests held
     */
    record Moment(double live, List<Load> loads, int open, double later, double during, boolean stale) {

        /** Whether it ran beside so much allocation that it gives no lower bound. */
        boolean blurred(double doubt) {
            return during > doubt;
        }
    }
}
