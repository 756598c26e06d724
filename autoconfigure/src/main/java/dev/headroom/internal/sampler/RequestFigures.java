package dev.headroom.internal.sampler;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What an operator sees of a request in flight. It holds nothing that the client sent. */
public record RequestFigures(String route, long ageMillis, long cost, String thread) {
    private static final int MOST = 10;

    static List<RequestFigures> longestRunning(Stream<Flight> flights) {
        return flights.filter(flight -> flight.ticket.reserved() + flight.ticket.directCharge() > 0)
                .sorted(Comparator.comparingLong(Flight::age).reversed())
                .limit(MOST)
                .map(flight -> new RequestFigures(
                        flight.ticket.shape().route().name(),
                        flight.age() / Times.MILLISECOND,
                        flight.ticket.reserved(),
                        flight.ticket.onThread() ? flight.ticket.thread().getName() : "(async)"))
                .toList();
    }
}
