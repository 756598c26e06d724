package dev.headroom.internal.estimate;

import java.util.List;

/**
 * Shares out the allocation that no request's own thread accounts for: that of virtual threads, of executors, and all
 * direct buffers. Routes claim it in proportion to what they seemed to cause before, and a new route claims what the
 * known ones do not explain. The steady allocation seen while no request is in flight is taken off first.
 */
public final class Sharing {

    /** Each route is charged this multiple of its likely part, up to the whole, because the parts are guesses. */
    private static final double OVERLAP = 2;

    /** Except for a part this small, which is more likely none at all. */
    private static final double MINOR = 0.1;

    /** The bytes a second that even a quiet request claims, so that it can be found out when it changes. */
    private static final double QUIET = 2 * 1024;

    private static final double RATE_MEMORY = 0.5;
    private static final double CLAIM_MEMORY = 2;
    private static final double NEW_SECONDS = 3;
    private static final int NEW_SAMPLES = 8;

    private double rate;
    private double idleRate;

    /**
     * Sets {@link Cost#sharedEach()} of each cost, and returns the bytes that fall to no request.
     *
     * @param overhead the most of them that the server is taken to have allocated
     */
    public double share(double all, double overhead, long nanos, List<Cost> costs) {
        double bytes = Math.max(0, all - overhead);
        double seconds = Math.max(1e-6, nanos / 1e9);
        rate += (bytes / seconds - rate) * weight(seconds, RATE_MEMORY);
        double explained = 0;
        int newRoutes = 0;
        int present = 0;
        for (Cost cost : costs) {
            explained += isNew(cost) ? 0 : cost.claim.weight();
            newRoutes += isNew(cost) && cost.claim.present > 0 ? 1 : 0;
            present += cost.claim.present;
            cost.claim.each = 0;
        }
        if (present == 0) {
            idleRate = Math.min(rate, idleRate + (rate - idleRate) * weight(seconds, CLAIM_MEMORY));
            return all;
        }
        idleRate = Math.min(idleRate, rate);
        double caused = Math.max(0, bytes - idleRate * seconds);
        double unexplained = Math.max(QUIET, rate - idleRate - explained);
        double total = explained + (newRoutes > 0 ? unexplained : 0);
        for (Cost cost : costs) {
            Claim claim = cost.claim;
            if (claim.present > 0) {
                double part = (isNew(cost) ? unexplained / newRoutes : claim.weight()) / total;
                claim.each = caused * Math.min(1, part < MINOR ? part : OVERLAP * part) / claim.present;
                claim.learn(caused * part, seconds);
                cost.shared.sharedOut(claim.each * claim.present, claim.present, (all - bytes) / present);
            }
        }
        return all - caused;
    }

    private static boolean isNew(Cost cost) {
        return cost.claim.seconds < NEW_SECONDS && cost.samples() < NEW_SAMPLES;
    }

    private static double weight(double seconds, double memory) {
        return seconds / (seconds + memory);
    }

    /** One route's standing in the sharing. */
    static final class Claim {

        int present;
        double each;
        private double bytes;
        private double requestSeconds;
        private double seconds;

        void halve() {
            bytes /= 2;
        }

        private double weight() {
            return (bytes / Math.max(1e-6, requestSeconds) + QUIET) * present;
        }

        /** By request and second, so that what the first two requests caused is not claimed for each of a crowd. */
        private void learn(double caused, double elapsed) {
            double kept = 1 - Sharing.weight(elapsed, CLAIM_MEMORY);
            bytes = bytes * kept + caused;
            requestSeconds = requestSeconds * kept + present * elapsed;
            seconds += elapsed;
        }
    }
}
