package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * How many requests of a shape may be in flight, whatever they are thought to cost. As in TCP's slow start, it doubles
 * with the requests that have shown their size, so a sudden crowd is met by a few at a time.
 *
 * <p>A request shows its size by ending. One that has run for a while without outgrowing its shape may yet grow, so it
 * counts in full only where the heap has room for mistakes.
 */
public final class SlowStartLimit {

    /** Few requests hold more than this. */
    private static final long HUGE_REQUEST = 256 << 20;

    /** Traffic may exceed its recent peak by this factor without waiting. */
    private static final double SLACK = 1.25;

    /** The recent peak halves in this time. */
    private static final double HALF_LIFE = Duration.ofSeconds(10).toNanos();

    private double recentPeak;
    private int settled;

    /** How many further requests each one that has settled vouches for, from 0 to 1. */
    private double vouchedPerSettled;

    /** The requests that were in flight at one reading form a batch, which is followed until they have ended. */
    private long batchAge;

    private int endedOfBatch;
    private int ended;

    /** Returns how many requests any shape may have in flight beside those that it has earned. */
    public static long initial(long room) {
        return 1 + Math.max(0, room) / HUGE_REQUEST;
    }

    void update(List<TrackedWork> works, Predicate<TrackedWork> outgrowing, Tick tick) {
        batchAge += tick.elapsed();
        settled = 0;
        // Room in the heap is no room for mistakes about direct memory.
        boolean doubtful = works.stream()
                .anyMatch(work -> outgrowing.test(work) || work.direct() > TrackedWork.TRIVIAL * tick.heapMax());
        vouchedPerSettled = doubtful ? 0 : Math.min(1, tick.room() / (2.0 * HUGE_REQUEST));
        int openOfBatch = 0;
        for (TrackedWork work : works) {
            boolean inBatch = !work.isNew() && work.age() >= batchAge;
            if (work.ended()) {
                endedOfBatch += inBatch ? 1 : 0;
            } else if (work.age() >= TrackedWork.IDLE_AFTER && !outgrowing.test(work)) {
                settled++;
            } else if (inBatch) {
                openOfBatch++;
            }
        }
        ended = endedOfBatch;
        recentPeak = Math.max(ended + settled, recentPeak * Math.pow(0.5, tick.elapsed() / HALF_LIFE));
        if (openOfBatch == 0 || batchAge >= TrackedWork.IDLE_AFTER) {
            batchAge = 0;
            endedOfBatch = 0;
        }
    }

    /**
     * Returns the requests that the shape has earned.
     *
     * @param contended whether requests wait for it
     */
    int limit(boolean contended) {
        double usual = SLACK * recentPeak;
        if (!contended) {
            return (int) usual;
        }

        return (int) Math.max(usual, 2 * ended + (1 + vouchedPerSettled) * settled);
    }
}
