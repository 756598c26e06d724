package dev.headroom.internal.estimate;

/**
 * Finds out that objects take more room than was allocated for them, as where a collector gives each large array whole
 * regions. Nothing else can make live memory grow by more than all allocation.
 */
final class Rounding {

    private double liveAtStart = Double.MAX_VALUE;
    private double allocated;
    private double latest;
    private double beforeLatest;

    void allocated(double bytes) {
        allocated += bytes;
        beforeLatest = latest;
        latest = bytes;
    }

    /** Raises the held share of the routes that allocated most of such growth. */
    void observe(Moments.Described moment, long max) {
        double grown = moment.live() - liveAtStart;
        // What a concurrent collection leaves scatters widely.
        if (grown - allocated > max / (moment.concurrent() ? 8.0 : 24.0)) {
            // Not all of the allocation survived, so the excess tells only part of it.
            double share = Math.min(Holding.HIGHEST, 1 + 1.5 * (grown - allocated) / allocated);
            for (Seen route : moment.routes()) {
                if (route.most() > allocated / 4) {
                    Holding holding = route.holding();
                    holding.share = Math.max(holding.share, share);
                }
            }
        }
        // A collection can end during one reading and be seen by the next, so what both saw may have come after it.
        double since = Math.max(latest + beforeLatest, moment.allocatedSince());
        if (grown + since < allocated) {
            liveAtStart = moment.live();
            allocated = since;
        }
    }

    /** Starts again at the next collection, since not all allocation has been counted. */
    void forget() {
        liveAtStart = Double.MAX_VALUE;
    }
}
