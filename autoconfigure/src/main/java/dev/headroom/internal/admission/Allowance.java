package dev.headroom.internal.admission;

/**
 * How many requests of a route may be in flight, whatever they are thought to cost. An estimate says nothing about a
 * route that has not run, and little about a crowd far larger than any seen, so concurrency starts slowly. It opens as
 * requests finish, and with time if none does. It delays requests and never refuses one.
 */
final class Allowance {

    private static final int INITIAL = 2;
    private static final int MOST = 1 << 20;
    private static final double HALF_LIFE = 600e9;
    private static final long LONGEST_STEP = 75_000_000;

    /** Set when a request met the allowance, and cleared by the sampler. */
    volatile boolean met;

    private volatile int current = INITIAL;
    private double earned = INITIAL;
    private volatile boolean blocking;
    private long blockedFor;
    private long updatedAt;
    private boolean updated;

    boolean permits(int inFlight) {
        if (inFlight <= current) {
            return true;
        }
        met = true;
        return false;
    }

    /** Whether requests wait for the allowance, rather than for room. */
    boolean holdsBack() {
        return met || blocking;
    }

    void restart() {
        earned = INITIAL;
        current = INITIAL;
        blockedFor = 0;
    }

    /** @param costly whether the route's cost is large enough to limit it, which makes a faster start safe */
    void update(int finished, int inFlight, boolean waiting, boolean costly, long maxWait, long now) {
        boolean blocked = met;
        met = false;
        long elapsed = updated ? now - updatedAt : 0;
        earned = Math.max(INITIAL, earned * Math.pow(0.5, elapsed / HALF_LIFE));
        updated = true;
        updatedAt = now;
        int factor = costly ? 16 : 4;
        double deserved = factor * (blocked ? earned : Math.max(1, inFlight));
        earned = Math.min(MOST, Math.max(earned, Math.min(deserved, earned + (factor - 1.0) * finished)));
        if (!blocked && !waiting || elapsed >= maxWait) {
            earned = Math.max(earned, inFlight);
            blockedFor = 0;
        } else if (blocked && blocking) {
            // Time in which the whole JVM stood still shows nothing of the route.
            blockedFor += Math.min(elapsed, LONGEST_STEP);
        }
        blocking = blocked;
        // Nearly flat for half of the longest wait, in which a late allocation shows, and wide open before it ends.
        double waited = blockedFor / (0.4 * Math.max(1, maxWait));
        current = (int) Math.min(MOST, Math.round(earned * Math.pow(2, Math.min(20, waited * waited * waited))));
    }
}
