package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Readings;
import java.util.List;
import java.util.function.Predicate;

/**
 * Shares out the allocation that no request's own thread accounts for, such as that of virtual threads and executors.
 * Each shape takes part by its {@link Claim}, and one that is new or has an overdue request claims all.
 */
final class Attribution {
    /** What a server allocates for a request outside the filter, and for the buffers of one more open at once. */
    private static final double PER_REQUEST = 32 * 1024;

    private static final double PER_CONNECTION = 64 * 1024;

    /** The server's buffers for an open request, which no counter shows and which go when it does. */
    static final double PER_OPEN = PER_REQUEST + PER_CONNECTION;

    /** With all its threads taken it still accepts connections, of 32 KB: say as many in a second as it has threads. */
    private static final double PER_ACCEPTED = 32.0 * 1024 / Times.SECOND;

    /** What even a quiet request claims at a reading, so that it is found out when it changes. */
    private static final double LEAST_CLAIM = 1024;

    /** Each shape is charged this multiple of its likely part, up to the whole, because the parts are guesses. */
    private static final double OVERLAP = 2;

    /** What timers, probes and scrapes allocate in any service, as a share of the heap in a nanosecond. */
    private static final double NOISE = 1.0 / 256 / Times.SECOND;

    private final Neighbours neighbours;
    private final int serverThreads;
    private double ahead;

    Attribution(Readings readings, int serverThreads) {
        this.serverThreads = serverThreads;
        this.neighbours = new Neighbours(readings);
    }

    /**
     * Returns the bytes that fall to no request.
     *
     * @param allocated all allocation since the previous reading
     */
    double share(double allocated, Traffic traffic, long elapsed, long max) {
        double counted = traffic.counted() + neighbours.allocated(traffic, elapsed);
        double unexplained = allocated - counted - ahead;
        // Threads are read after the total, so they may run ahead of it until the next reading.
        ahead = Math.max(0, Math.min(counted, -unexplained));
        double noise = NOISE * max * elapsed;
        double server = PER_REQUEST * traffic.arrived() + PER_CONNECTION * traffic.moreOpen();
        double unseen =
                traffic.threads() + traffic.waiting() >= serverThreads ? PER_ACCEPTED * serverThreads * elapsed : 0;
        double caused = Math.max(0, unexplained - server - unseen - noise);
        double owned = shareOut(caused, traffic.active(), elapsed);
        if (owned < caused) {
            neighbours.search(noise, traffic);
        } else {
            neighbours.stopSearching();
        }
        return counted - traffic.counted() + Math.max(0, unexplained) - owned;
    }

    /** Returns how much of the bytes found a request. */
    private static double shareOut(double bytes, List<Profile> active, long elapsed) {
        double[] claims = new double[active.size()];
        int[] suspects = new int[active.size()];
        double total = 0;
        for (int i = 0; i < claims.length; i++) {
            Profile profile = active.get(i);
            int lasting = 0;
            boolean unfamiliar = false;
            for (Flight flight : profile.flights) {
                suspects[i] += flight.offThread() ? 1 : 0;
                // One that began and ended between two readings had little time to cause anything.
                if (flight.offThread() && !(flight.isNew() && flight.ended())) {
                    lasting++;
                    unfamiliar |= !profile.claim.known() || profile.size.overdue(flight);
                }
            }
            claims[i] = LEAST_CLAIM * suspects[i] + (unfamiliar ? bytes : profile.claim.rate() * lasting * elapsed);
            total += claims[i];
            if (suspects[i] > 0) {
                profile.claim.add(lasting == 0 ? 0 : bytes / lasting / Math.max(1, elapsed), elapsed);
            }
        }
        for (int i = 0; i < claims.length; i++) {
            if (claims[i] > 0 && bytes > 0) {
                shareWithin(bytes * Math.min(1, OVERLAP * claims[i] / total), active.get(i));
            }
        }
        return total > 0 ? bytes : 0;
    }

    /** Those that have not reached the usual size come first, in proportion to what they lack. The rest goes to all. */
    private static void shareWithin(double bytes, Profile profile) {
        List<Flight> flights =
                profile.flights.stream().filter(Flight::offThread).toList();
        double lacking =
                flights.stream().mapToDouble(flight -> lack(flight, profile)).sum();
        profile.size.exceeded(bytes - lacking);
        double part = lacking > bytes ? bytes / lacking : 1;
        // What a newcomer holds must not leave with one that has just ended.
        Predicate<Flight> takes = flight -> flight.isNew() || !flight.ended();
        long takers = flights.stream().filter(takes).count();
        double rest = Math.max(0, bytes - lacking) / (takers > 0 ? takers : flights.size());
        for (Flight flight : flights) {
            double its = part * lack(flight, profile) + (takers == 0 || takes.test(flight) ? rest : 0);
            flight.share(its, Math.min(flights.size(), bytes / Math.max(1, its)));
        }
    }

    private static double lack(Flight flight, Profile profile) {
        return Math.max(0, profile.size.mean() - flight.allocated());
    }
}
