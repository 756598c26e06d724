package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import java.util.ArrayList;
import java.util.List;

/**
 * What is live in the heap now: resting memory, and the footprints of the requests in flight. A footprint grows with its
 * request's allocation, by the holding of its shape, and an exact collection sets them all right.
 */
final class Occupancy {

    /** For how long a collection is proof. After that, requests may have let go of what it found. */
    private static final long PROOF = 2 * Times.SECOND;

    /** A request is stopped before it has shown its size, so one within this share of the heap counts as too large. */
    private static final double NEARLY = 1 / 16.0;

    /** What the buffers of a client library take in for a request that no longer reads them. The JDK's took 0.8 MB. */
    private static final double IN_TRANSIT = 1 << 20;

    private final List<Flight> flights = new ArrayList<>();
    private double resting;
    private double leastResting = Double.MAX_VALUE;
    private double known;
    private double live;
    private long used;
    private boolean tidy;
    private double growth;
    private int surprises;
    private double provenResting;
    private long sinceProof = PROOF;

    void update(List<Profile> active, Estimate estimate, Reading reading, boolean mayCollect, long step) {
        Depth swept = reading.collected().sweep().depth();
        boolean exact = swept.exact() || swept != Depth.NONE && !mayCollect;
        used = reading.heap().used();
        flights.clear();
        growth = 0;
        surprises = 0;
        for (Profile profile : active) {
            profile.flights.stream().filter(flight -> !flight.ended()).forEach(flight -> add(flight, profile));
        }
        double undeclared = undeclared(estimate.bytes());
        resting = estimate.bytes() - undeclared;
        leastResting = Math.min(leastResting, estimate.measured());
        double found = exact ? Math.max(0, estimate.left() - resting) : 0;
        double guessed = held();
        // What is only forecast to rest, or a loose collection took for that, must not squeeze the footprints out.
        boolean telling = swept != Depth.NONE && !reading.collected().sweep().loose();
        known = telling ? estimate.measured() : Math.min(known, estimate.measured());
        double factor = Math.min(used - known + undeclared, Math.max(found, guessed)) / Math.max(1, guessed);
        flights.forEach(flight -> flight.footprint.scale(Math.max(0, factor), flight.allocated()));
        double held = held();
        live = Math.min(used, resting + held);
        sinceProof = exact ? 0 : sinceProof + step;
        tidy = sinceProof < Times.BRIEF || !mayCollect;
        if (exact) {
            provenResting = Math.min(resting, estimate.left());
            flights.forEach(flight -> flight.footprint.prove(Math.min(1, found / Math.max(1, held))));
        }
    }

    private void add(Flight flight, Profile profile) {
        Holding holding = profile.holding;
        surprises += flight.footprint.surprising(profile.size.outgrown(flight)) ? 1 : 0;
        double added = Math.max(
                holding.cost(flight.allocated()) - holding.cost(flight.before()),
                holding.share() * (flight.allocated() - flight.before()));
        flight.footprint.grow(added);
        growth += added;
        flights.add(flight);
    }

    /** Returns what requests hold beyond a declared cost. It has counted as resting, but goes when they do. */
    private double undeclared(double estimated) {
        double excess = 0;
        double earlier = estimated;
        for (Flight flight : flights) {
            if (!flight.ticket.shape().route().learned()) {
                excess += Math.max(0, flight.footprint.held() - flight.ticket.reserved());
                earlier = Math.min(earlier, flight.footprint.restingAtStart(estimated));
            }
        }
        return Math.min(excess, estimated - earlier);
    }

    private double held() {
        return flights.stream().mapToDouble(flight -> flight.footprint.held()).sum();
    }

    List<Flight> flights() {
        return flights;
    }

    double live() {
        return live;
    }

    long used() {
        return used;
    }

    /** Whether only garbage is in the way of the array that a request waits to make. */
    boolean cramps(Flight flight, Lines lines) {
        double wish = flight.footprint.wish();
        return !tidy && lines.cramped(wish, used) && live + wish <= lines.full(wish);
    }

    /** Returns what requests have added to it since the previous reading. */
    double growth() {
        return growth;
    }

    /** Returns what may still flow in for the requests that have outgrown their shapes, once they are paused. */
    double inTransit() {
        return IN_TRANSIT * surprises;
    }

    /** Returns what a recent collection has shown to be live, of what is still there, or 0. */
    double proven() {
        return sinceProof >= PROOF
                ? 0
                : provenResting
                        + flights.stream()
                                .mapToDouble(flight -> flight.footprint.proven())
                                .sum();
    }

    /** Returns what has come to rest since the start, which is the most that soft references can hold. */
    double accrued() {
        return Math.max(0, resting - leastResting);
    }

    /** Whether a request is too large by itself, and not just for a heap that something else has filled. */
    boolean tooLarge(Flight flight, Lines lines) {
        double size = flight.footprint.size();
        return resting + size > lines.full(flight.footprint.wish()) - NEARLY * lines.max() && size > accrued();
    }
}
