package dev.headroom.internal.sampler;

import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Kind;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts the growth of direct buffers down to requests. All that is in use rests, except what requests in flight have
 * taken of their reservations: a dead buffer takes its room until a collection finds it.
 */
final class DirectUse {
    /** Less than this is more likely the server's own. */
    static final double SLIGHT = 64 * 1024;

    /** The JDK keeps a small direct buffer for each thread that uses a socket. */
    private static final double PER_THREAD = 16 * 1024;

    private long previous = Long.MAX_VALUE;
    private int mostSuspected;

    /** Returns where direct memory stands, or {@code null} if it is not watched. */
    @Nullable
    Standing update(Reading reading, Limits limits, Traffic traffic) {
        Usage usage = reading.direct();
        if (usage == null || !limits.watches(Kind.DIRECT)) {
            return null;
        }
        double growth = (double) usage.used() - previous;
        previous = usage.used();
        if (growth >= SLIGHT + PER_THREAD * traffic.moreOpen()) {
            blame(growth, traffic.active());
        }
        double taken = 0;
        long reserved = 0;
        for (Profile profile : traffic.active()) {
            profile.direct.rank(mostSuspected);
            for (Flight flight : profile.flights) {
                long charge = flight.ended() ? 0 : flight.ticket.directCharge();
                taken += Math.min(charge, flight.direct());
                reserved += charge;
            }
        }
        return new Standing(
                usage, Bounds.ofDirect(usage.max(), limits), Math.max(0, previous - (long) taken), reserved);
    }

    private void blame(double growth, List<Profile> active) {
        List<Profile> suspects =
                active.stream().filter(profile -> !suspects(profile).isEmpty()).toList();
        boolean only = suspects.size() == 1;
        for (Profile profile : suspects) {
            int times = profile.direct.suspect(share(growth, suspects(profile), only), only);
            mostSuspected = Math.max(mostSuspected, times);
        }
    }

    private static List<Flight> suspects(Profile profile) {
        return profile.flights.stream()
                .filter(flight -> !flight.ticket.tookNoDirect())
                .toList();
    }

    /** Gives each what it has yet to take of its reservation, and all a part of the rest. Returns the most that one has. */
    private static double share(double growth, List<Flight> flights, boolean only) {
        double rest = growth;
        for (Flight flight : flights) {
            double expected = Math.min(rest, Math.max(0, flight.ticket.directCharge() - flight.direct()));
            flight.shareDirect(expected);
            rest -= expected;
        }
        double most = 0;
        for (Flight flight : flights) {
            flight.shareDirect(rest / flights.size());
            // The rises of a pool that churns must not add up for a request that just lasts long.
            most = Math.max(
                    most, only && flight.age() < Times.IDLE ? flight.direct() : Math.min(growth, flight.direct()));
        }
        return most;
    }
}
