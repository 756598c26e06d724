package dev.headroom.internal.sampler;

/** How much of what a shape's requests allocate they hold. It starts at all, and falls as far as collections prove. */
final class Holding {
    /** A proof covers requests of up to this multiple of the largest that it saw. What they add beyond counts in full. */
    private static final double REACH = 2;

    /** What each exact collection leaves of the most that a request was seen to hold. */
    private static final double KEPT = 0.95;

    /** Building a document or a graph of entities keeps more than this share of what is allocated. */
    private static final double STREAMING = 0.1;

    /** A request that holds much is likely to copy some of it, and so hold more for a moment than a collection sees. */
    private static final double COPYING = 4 / 3.0;

    final Rounding rounding = new Rounding();

    // Collections measure room, so these include the rounding, and stand when its estimate changes.
    private double share = Double.MAX_VALUE;
    private double provenShare;
    private double provenSize;
    private double seen;

    /** Returns the share that requests in flight hold, by the latest collections. */
    double share() {
        return Math.min(rounding.factor(), share);
    }

    /** Returns the most that a request holds on its way to allocating so much. */
    double cost(double size) {
        return Math.max(proven(size, provenShare, provenSize), Math.min(size, COPYING * seen));
    }

    /** Whether a request holds so little of what it allocates that its cost is mostly doubt. */
    boolean streams(double size) {
        return cost(size) < STREAMING * size;
    }

    private double proven(double size, double share, double reach) {
        return Math.min(rounding.factor(), share) * Math.min(size, reach)
                + rounding.factor() * Math.max(0, size - reach);
    }

    /**
     * Takes a collection's upper bound on what they hold. Requests that have stopped growing may have let go, so only growing
     * ones prove what a request needs on its way. Of all proofs, the one that gives the peak its lowest cost stands.
     */
    void atMost(double bytes, Load load, double peak) {
        share = Math.min(share, bytes / load.least());
        double bound = bytes / Math.max(1, load.growing());
        double size = Math.max(peak, load.largest());
        double reach = REACH * load.largest();
        if (proven(size, bound, reach) < proven(size, provenShare, provenSize)) {
            provenShare = bound;
            provenSize = reach;
        }
    }

    /** Takes an exact collection's lower bound on what the requests held together. */
    void atLeast(double bytes, Load load) {
        share = Math.max(share, bytes / load.most());
        seen = Math.max(KEPT * seen, bytes * load.furthest() / load.most());
    }

    /** Drops what was proven, since less rested than the proof took for sure. */
    void forget() {
        share = Double.MAX_VALUE;
        provenSize = 0;
    }
}
