package dev.headroom.internal.estimate;

/**
 * The share of a route's allocation that its requests hold. It starts at all of it, and falls only as far as
 * collections prove. {@link HeldMemory} supplies the proof.
 */
final class Holding {

    /** A large array can take twice its size, in a collector that rounds up to regions. */
    static final double HIGHEST = 2;

    /** A request that holds much and drops the rest has most likely copied it, and so holds more for a moment. */
    private static final double COPYING = 4 / 3.0;

    private static final double PEAK_HALF_LIFE = 10e9;
    private static final double FASTEST_HALVING = 0.5e9;
    private static final double LONGEST_STEP = 3e9;
    private static final double CONFIRMATION = 0.2e9;

    double share = 1;
    volatile boolean proven;

    /** Resting memory as it was estimated when the route first ran, or -1. */
    double restingAtFirst = -1;

    /** How much of what its requests allocated the latest collection left on top of that. A guess, unlike the share. */
    double staying = 1;

    /** The most that the route's requests were lately seen to hold together. */
    double peak;

    /** What one request allocates. */
    double allocation;

    private int requestsAtPeak = 1;
    private double provenFor;
    private long observedAt;
    private boolean observed;
    private double unconfirmed;
    private long unconfirmedAt;

    /** Drops what was proven of requests that turned out not to be the route's usual ones. */
    void forget() {
        share = 1;
        proven = false;
        restingAtFirst = -1;
        peak = 0;
    }

    void seenToHold(double bytes, int requests) {
        if (bytes > peak) {
            peak = bytes;
            requestsAtPeak = Math.max(1, requests);
        }
    }

    /**
     * Lowers the share to what a collection allows. The peak keeps a collection that falls between two waves of
     * requests from proving that they hold nothing.
     *
     * @param held the most that this route's requests held
     * @param doubt how far wrong that may be
     * @param exact whether it is free of garbage
     */
    void lower(Seen seen, double held, double doubt, boolean exact, long now) {
        if (seen.least() <= doubt) {
            return;
        }
        double elapsed = observed ? Math.min(LONGEST_STEP, now - observedAt) : LONGEST_STEP;
        observed = true;
        observedAt = now;
        peak *= Math.pow(0.5, elapsed / PEAK_HALF_LIFE);
        double bytes = Math.max(held, peak);
        double bound = Math.max(bytes / seen.least(), Math.min(1, bytes / seen.sure() + doubt / seen.least()));
        if (!exact && !seen.growing() && unconfirmed > 0 && bound > unconfirmed) {
            // The difference may be garbage, so this neither confirms nor refutes.
            return;
        }
        bound = confirmed(bound, seen.growing(), now);
        if (bound < share) {
            boolean gently = seen.cost().samples() > 0;
            share = gently ? Math.max(bound, share * Math.pow(0.5, elapsed / FASTEST_HALVING)) : bound;
            provenFor = allocation;
        }
    }

    /**
     * Requests that have stopped allocating may be a wave that has let go of its memory and is about to end. So what
     * they show counts only as far as a later collection shows it too.
     */
    private double confirmed(double bound, boolean growing, long now) {
        if (growing || bound >= share) {
            unconfirmed = 0;
            return bound;
        }
        unconfirmedAt = unconfirmed == 0 ? now : unconfirmedAt;
        unconfirmed = Math.max(unconfirmed, bound);
        if (now - unconfirmedAt < CONFIRMATION) {
            return share;
        }
        double highest = unconfirmed;
        unconfirmed = bound;
        unconfirmedAt = now;
        return highest;
    }

    /**
     * The proof covers requests of up to twice the size that it was made for. What they add beyond counts as held. And
     * when their size turns out smaller than it was thought, what each was seen to hold is a larger share of it.
     */
    void rescale(double allocation) {
        this.allocation = allocation;
        if (share < 1 && allocation > 2 * provenFor) {
            share = 1 - (1 - share) * 2 * provenFor / allocation;
            provenFor = allocation / 2;
        }
        if (share < 1 && proven) {
            share = Math.max(share, Math.min(1, COPYING * peak / requestsAtPeak / Math.max(1, allocation)));
        }
    }
}
