package dev.headroom.internal.admission;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows the requests in flight from one reading to the next, and what their threads allocate. */
final class Traffic {

    /** From a longer run of like requests, only those that stand out teach anything more. */
    private static final int ENOUGH = 64;

    private final int serverThreads;
    private final List<Flight> flights = new ArrayList<>();
    private final Set<Route> routes = new LinkedHashSet<>();

    private @Nullable Route run;
    private int runLength;
    private double runBytes;

    private double counted;
    private long arrived;
    private int mostAtOnce;
    private int record;
    private int inFlight;
    private int threads;
    private int waiting;

    Traffic(int serverThreads) {
        this.serverThreads = serverThreads;
    }

    /** Returns the requests in flight and those that just ended, oldest first. */
    List<Flight> flights() {
        return flights;
    }

    /** Returns the routes of those requests. */
    Set<Route> routes() {
        return routes;
    }

    /** Returns the heap that requests' own threads allocated since the previous reading. */
    double counted() {
        return counted;
    }

    /** Returns how many requests came since the previous reading, refused and waiting ones included. */
    long arrived() {
        return arrived;
    }

    /** Returns by how many the requests that are open at once have passed their record since the previous reading. */
    int record() {
        return record;
    }

    int inFlight() {
        return inFlight;
    }

    /** Returns how many requests are in flight or waiting. */
    int open() {
        return inFlight + waiting;
    }

    int mostAtOnce() {
        return mostAtOnce;
    }

    /** Returns how many threads admitted requests leave over, with a tenth of all kept free. */
    long spareThreads() {
        return serverThreads * 9L / 10 - threads;
    }

    void scan(Ticket[] arrivals, int waiting, long refusals, long now) {
        flights.removeIf(flight -> flight.ended);
        routes.clear();
        counted = 0;
        inFlight = 0;
        boolean starved = Math.max(waiting, this.waiting) > spareThreads();
        threads = 0;
        arrived = Math.max(0, arrivals.length + refusals + waiting - this.waiting);
        this.waiting = waiting;
        for (Ticket ticket : arrivals) {
            if (ticket.released() && ticket.metered() && ticket.synchronous()) {
                finishUnseen(ticket);
            } else {
                flights.add(new Flight(ticket, now));
            }
        }
        endRun(null);
        record = Math.max(0, flights.size() + waiting - mostAtOnce);
        mostAtOnce += record;
        for (Flight flight : flights) {
            Ticket ticket = flight.ticket;
            include(ticket.route);
            if (ticket.lost(now - flight.since)) {
                ticket.failed();
                ticket.close();
            }
            flight.ended = ticket.released();
            double own = Math.max(flight.heap.own, ticket.allocated());
            counted += own - flight.heap.own;
            flight.heap.own = own;
            flight.sharing = !flight.stranded;
            flight.stranded = !flight.ended && (starved || flight.stranded) && ticket.done();
            if (flight.sharing) {
                ticket.route.heap.present(flight.since == now);
                ticket.route.direct.present(flight.since == now);
            }
            ticket.route.finished += flight.ended ? 1 : 0;
            inFlight += flight.ended ? 0 : 1;
            threads += ticket.onThread() && ticket.asked == Ticket.BY_ROUTE ? 1 : 0;
        }
    }

    /**
     * Most requests begin and end between two readings on one thread, whose counter then tells all. A run of them on one
     * route is added up before the route is written to, since request threads are reading it.
     */
    private void finishUnseen(Ticket ticket) {
        Route route = ticket.route;
        if (route != run) {
            endRun(route);
        }
        long own = ticket.allocated();
        runBytes += own;
        if (ticket.typical() && (runLength < ENOUGH || own > 2 * route.heap.usual(ticket.bodyLength))) {
            route.heap.acquit(0);
            route.direct.acquit(0);
            route.heap.learn(own, 0, ticket.bodyLength);
            route.direct.learn(0, 0, ticket.bodyLength);
        }
        runLength++;
    }

    private void endRun(@Nullable Route next) {
        if (run != null) {
            include(run);
            run.finished += runLength;
            run.heap.ended(runBytes, runBytes);
            counted += runBytes;
        }
        run = next;
        runLength = 0;
        runBytes = 0;
    }

    private void include(Route route) {
        if (routes.add(route)) {
            route.finished = 0;
            route.heap.begin();
            route.direct.begin();
        }
    }
}
