package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Readings;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;

/**
 * The threads that share the heap and work for no request, such as a message listener. A thread is one if it was busy
 * while no request could have been the cause, and has not rested since.
 */
final class Neighbours {
    /** A thread that has allocated nothing for this long may next be given a request's work. */
    private static final long REST = 500 * Times.MILLISECOND;

    private final Readings readings;
    private final Map<Thread, Neighbour> known = new HashMap<>();
    private Map<Thread, Long> before = Map.of();

    Neighbours(Readings readings) {
        this.readings = readings;
    }

    /** Returns what they have allocated since the previous reading. */
    double allocated(Traffic traffic, long elapsed) {
        if (!known.isEmpty()) {
            traffic.active()
                    .forEach(profile -> profile.flights.forEach(flight -> known.remove(flight.ticket.thread())));
        }
        double sum = 0;
        for (Iterator<Map.Entry<Thread, Neighbour>> each = known.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Thread, Neighbour> entry = each.next();
            Neighbour was = entry.getValue();
            long bytes = Math.max(was.bytes, readings.threadAllocated(entry.getKey()));
            sum += bytes - was.bytes;
            entry.setValue(new Neighbour(bytes, bytes > was.bytes ? 0 : was.resting + Math.min(elapsed, Times.BRIEF)));
            if (entry.getValue().resting >= REST) {
                each.remove();
            }
        }
        return sum;
    }

    /**
     * Looks at every thread, which takes two readings in a row.
     *
     * @param busy what a thread must have allocated since the previous one
     */
    void search(double busy) {
        Map<Thread, Long> now = new HashMap<>();
        for (Thread thread : readings.threads()) {
            long bytes = readings.threadAllocated(thread);
            now.put(thread, bytes);
            if (!before.isEmpty() && bytes - before.getOrDefault(thread, 0L) > busy) {
                known.put(thread, new Neighbour(bytes, 0));
            }
        }
        before = now;
    }

    void stopSearching() {
        before = Map.of();
    }

    private record Neighbour(long bytes, long resting) {}
}
