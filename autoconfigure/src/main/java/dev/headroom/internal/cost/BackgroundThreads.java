package dev.headroom.internal.cost;

import dev.headroom.internal.reading.Readings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * The threads that work for no request, such as one that consumes a queue or builds an index. A thread is known to be one
 * when it allocates much while no request can be the cause, and it stays one until it rests. Its own counter then tells what
 * it allocates, however its pace changes.
 */
final class BackgroundThreads {

    /** A thread that has allocated next to nothing for this long may be given a request's task next. */
    private static final long REST = Duration.ofMillis(500).toNanos();

    private final Map<Thread, Progress> known = new HashMap<>();
    private final Readings readings;

    /** The counters of all threads at the previous reading, if that one looked for background threads. */
    private Map<Thread, Long> previous = Map.of();

    BackgroundThreads(Readings readings) {
        this.readings = readings;
    }

    /** Returns what the known threads have allocated since the previous reading. */
    double read(Tick tick) {
        double allocated = 0;
        for (Map.Entry<Thread, Progress> entry : known.entrySet()) {
            allocated += entry.getValue().advance(readings.threadAllocated(entry.getKey()), tick);
        }
        known.values().removeIf(progress -> progress.idleTime.nanos() >= REST);
        return allocated;
    }

    /**
     * Looks for the threads behind allocation that nothing explains. That reads every thread's counter, so it is done only
     * while there is much of it.
     *
     * @param counted what the work in flight has allocated since the previous reading
     * @param quiet whether no request that may have allocated much unseen is in flight
     */
    void discover(double unexplained, double counted, boolean quiet, Tick tick) {
        // A thread that has allocated far more than all counted work together was not doing that work.
        double much = 2 * counted + TrackedWork.TRIVIAL * tick.heapMax();
        if (!quiet || unexplained < much) {
            previous = Map.of();
            return;
        }
        Map<Thread, Long> counters = new HashMap<>();
        for (Thread thread : readings.platformThreads()) {
            long counter = readings.threadAllocated(thread);
            counters.put(thread, counter);
            if (counter - previous.getOrDefault(thread, counter) >= much) {
                known.putIfAbsent(thread, new Progress(counter));
            }
        }
        previous = counters;
    }

    private static final class Progress {

        private final IdleTime idleTime = new IdleTime();
        private long counter;

        Progress(long counter) {
            this.counter = counter;
            idleTime.restart(counter);
        }

        /** Returns what the thread has allocated meanwhile. The counter of a thread that has ended is -1. */
        long advance(long latest, Tick tick) {
            long allocated = Math.max(0, latest - counter);
            counter += allocated;
            idleTime.advance(counter, tick);
            return allocated;
        }
    }
}
