package dev.headroom.internal.estimate;

import dev.headroom.internal.reading.Usage;

/**
 * What a route's requests allocate of a memory that has no running total, such as direct buffers. There, what is freed
 * hides what is allocated in the same interval, and most so when it is nearly full. Growth divided by all the requests
 * that may have caused it never overstates, so this keeps the highest such figure.
 */
final class NetGrowth {

    /** A window lasts until the requests in flight have been replaced this many times. */
    private static final int TURNOVERS = 8;

    private double each;
    private double grown;
    private double highestInWindow;
    private long requests;
    private long mostInFlight;
    private boolean crowded;

    double each() {
        return each;
    }

    /**
     * @param bytes the growth that fell to the route since the previous reading
     * @param present its requests that were in flight at any time since then
     * @param arrived those of them that are new
     */
    void add(double bytes, int present, int arrived, Usage usage) {
        requests += requests == 0 ? present : arrived;
        mostInFlight = Math.max(mostInFlight, present);
        grown += bytes;
        crowded |= usage.used() > usage.max() / 2;
        // Less than this may be the server's own buffers.
        if (grown > usage.max() / 32.0) {
            highestInWindow = Math.max(highestInWindow, grown / requests);
            each = Math.max(each, highestInWindow);
        }
        if (requests > TURNOVERS * mostInFlight) {
            each = crowded ? each : Math.max(highestInWindow, each * 0.75);
            grown = 0;
            highestInWindow = 0;
            requests = 0;
            mostInFlight = 0;
            crowded = false;
        }
    }
}
