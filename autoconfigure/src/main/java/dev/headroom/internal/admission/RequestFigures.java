package dev.headroom.internal.admission;

import java.util.List;
import java.util.concurrent.TimeUnit;

/** What an operator sees of a request in flight. It holds nothing that the client sent. */
public record RequestFigures(String route, long ageMillis, long cost, String thread) {

    private static final int MOST = 10;

    static List<RequestFigures> longestRunning(List<Flight> oldestFirst, long now) {
        return oldestFirst.stream()
                .filter(flight -> flight.ticket.heap.bytes() + flight.ticket.direct.bytes() > 0)
                .limit(MOST)
                .map(flight -> new RequestFigures(
                        flight.ticket.route.name,
                        TimeUnit.NANOSECONDS.toMillis(now - flight.since),
                        flight.ticket.heap.bytes(),
                        flight.ticket.onThread() ? flight.ticket.thread.getName() : "(async)"))
                .toList();
    }
}
