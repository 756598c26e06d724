package dev.headroom.internal.heap;

import dev.headroom.Reason;

/**
 * The limits in force for one kind of memory that requests reserve, in bytes.
 *
 * @param ceiling what live data can fill before the process fails
 * @param drift by how much resting memory may seem to grow by itself
 * @param limit what resting and reserved memory may add up to
 * @param reservedReason the reason to give when a request's cost does not fit under it
 * @param restingLimit what resting memory may reach, which is no more than {@code limit}
 * @param restingReason the reason to give when it is passed
 */
public record Bounds(
        long max,
        long ceiling,
        long drift,
        long limit,
        Reason reservedReason,
        long restingLimit,
        Reason restingReason) {

    public static Bounds ofDirect(long max, Limits limits) {
        long limit = max - limits.directMinFree().of(max);
        return new Bounds(max, max, 0, limit, Reason.DIRECT, limit, Reason.DIRECT);
    }

    /** Returns what costly requests leave to cheap ones under the limit: enough for them and for a collection's error. */
    public long cheapReserve() {
        return Math.max(leastCheapReserve(), drift);
    }

    /** Returns that reserve on a collector that does not drift. */
    public long leastCheapReserve() {
        return max / 32;
    }

    /** Returns the resting memory above which a shape that leaks is no longer admitted. */
    public long leakLimit() {
        return restingLimit - cheapReserve();
    }

    /** Returns the live data above which a full collection shows a shortage. */
    public double shortageLevel() {
        return restingLimit / 2.0;
    }

    /** Returns what is kept free. */
    public long margin() {
        return Math.max(0, ceiling - limit);
    }

    /** Returns how far cheap requests, and the room that others keep spare, may go past the limit. */
    public long stretch() {
        return Math.min(margin() / 2, max / 16);
    }
}
