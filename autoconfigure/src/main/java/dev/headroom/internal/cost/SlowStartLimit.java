package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * How many requests of a shape may be in flight, whatever they are thought to cost. As in TCP's slow start, it doubles
 * with the requests that have shown their size, so a sudden crowd is met by a few at a time.
 *
 * <p>It is what the shape has earned. The limiter adds what every shape is allowed for the room in the heap.
 */
final class SlowStartLimit {

    /** The factor by which it grows while requests wait for it. */
    private static final double GROWTH = 2;

    /** Traffic may exceed its recent peak by this factor without waiting. */
    private static final double SLACK = 1.25;

    /** The recent peak halves in this time. */
    private static final double HALF_LIFE = Duration.ofSeconds(10).toNanos();

    private double recentPeak;
    private int proven;

    /** The requests that were in flight at one reading form a batch, which is followed until they have ended. */
    private long batchAge;

    private int endedOfBatch;

    /** @param settled whether a request that still runs has shown its size */
    void update(List<TrackedWork> works, Predicate<TrackedWork> settled, Tick tick) {
        batchAge += tick.elapsed();
        int running = 0;
        int openOfBatch = 0;
        for (TrackedWork work : works) {
            boolean inBatch = !work.isNew() && work.age() >= batchAge;
            if (work.ended()) {
                endedOfBatch += inBatch ? 1 : 0;
            } else if (settled.test(work)) {
                running++;
            } else if (inBatch) {
                openOfBatch++;
            }
        }
        proven = endedOfBatch + running;
        recentPeak = Math.max(proven, recentPeak * Math.pow(0.5, tick.elapsed() / HALF_LIFE));
        if (openOfBatch == 0 || batchAge >= TrackedWork.IDLE_AFTER) {
            batchAge = 0;
            endedOfBatch = 0;
        }
    }

    /** @param contended whether requests wait for it */
    int limit(boolean contended) {
        double usual = SLACK * recentPeak;
        if (contended) {
            return (int) Math.max(usual, GROWTH * proven);
        }
        return (int) usual;
    }
}
