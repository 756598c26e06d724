package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Readings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share the heap and work for no request, such as a message listener. A thread is one if it was busy
 * while all requests worked on their own threads, none of those has gone on to wait or leave, and it has not rested since.
 */
final class Neighbours {
    /** A thread that has allocated nothing for this long may next be given a request's work. */
    private static final long REST = 500 * Times.MILLISECOND;

    private final Readings readings;
    private final Map<Thread, Neighbour> known = new HashMap<>();
    private Map<Thread, Long> before = Map.of();
    private @Nullable Thread sampler;
    private long samplerBytes;

    Neighbours(Readings readings) {
        this.readings = readings;
    }

    /** Returns what they have allocated since the previous reading. */
    double allocated(Traffic traffic, long elapsed) {
        if (!known.isEmpty()) {
            traffic.active()
                    .forEach(profile -> profile.flights.forEach(flight -> known.remove(flight.ticket.thread())));
        }
        double sum = own();
        for (Iterator<Map.Entry<Thread, Neighbour>> each = known.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Thread, Neighbour> entry = each.next();
            Neighbour was = entry.getValue();
            long bytes = Math.max(was.bytes, readings.threadAllocated(entry.getKey()));
            sum += bytes - was.bytes;
            long resting = bytes > was.bytes ? 0 : was.resting + Math.min(elapsed, Times.BRIEF);
            entry.setValue(new Neighbour(bytes, resting, was.witnesses));
            boolean caused = was.witnesses.stream().anyMatch(Flight::offThread);
            was.witnesses.removeIf(flight -> flight.ended() && !caused);
            if (resting >= REST || caused) {
                each.remove();
            }
        }
        return sum;
    }

    /** The sampler is always one. Beside a long queue it allocates enough to make a long poll seem to grow. */
    private long own() {
        long bytes = readings.threadAllocated();
        long added = Thread.currentThread().equals(sampler) ? Math.max(0, bytes - samplerBytes) : 0;
        sampler = Thread.currentThread();
        samplerBytes = bytes;
        return added;
    }

    /**
     * Looks at every thread, which takes two readings in a row.
     *
     * @param busy what a thread must have allocated since the previous one
     */
    void search(double busy, Traffic traffic) {
        List<Flight> witnesses = traffic.active().stream()
                .flatMap(profile -> profile.flights.stream())
                .collect(Collectors.toCollection(ArrayList::new));
        Map<Thread, Long> now = new HashMap<>();
        for (Thread thread : readings.threads()) {
            long bytes = readings.threadAllocated(thread);
            now.put(thread, bytes);
            if (!before.isEmpty() && !thread.equals(sampler) && bytes - before.getOrDefault(thread, 0L) > busy) {
                known.putIfAbsent(thread, new Neighbour(bytes, 0, witnesses));
            }
        }
        before = now;
    }

    void stopSearching() {
        before = Map.of();
    }

    /** @param witnesses the requests that were in flight when it was found, any of which may have started it */
    private record Neighbour(long bytes, long resting, List<Flight> witnesses) {}
}
