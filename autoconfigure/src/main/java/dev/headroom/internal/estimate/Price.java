package dev.headroom.internal.estimate;

/**
 * What the next request of a route is expected to hold. Immutable, so that request threads may read it.
 *
 * @param allocation what a request without a large body allocates
 * @param bodyLength the usual length of a large body, or 0 if none was seen
 * @param perBodyByte what is allocated for each byte of a large body
 * @param heldShare the share of allocation that is held
 */
public record Price(double allocation, double bodyLength, double perBodyByte, double heldShare) {

    /** From this length, a body is priced by the byte. */
    public static final long LARGE_BODY = 64 * 1024;

    static final Price UNKNOWN = new Price(0, 0, 0, 1);

    /** A route that allocates less than this for each byte of the body cannot be holding it. */
    private static final double STREAMED = 0.5;

    /** Beyond the lengths seen, a higher ratio more likely means a cost that has nothing to do with the body. */
    private static final double STEEPEST = 4;

    /** @param length of the body, or -1 if there is one of unknown length */
    public long of(long length) {
        return (long) Math.min(Long.MAX_VALUE >> 16, heldShare * allocationFor(length));
    }

    public boolean dependsOn(long length) {
        return length >= LARGE_BODY && perBodyByte >= STREAMED;
    }

    double allocationFor(long length) {
        if (dependsOn(length)) {
            return perBodyByte * Math.min(length, bodyLength)
                    + Math.min(perBodyByte, STEEPEST) * Math.max(0, length - bodyLength);
        }
        return length >= 0 && length < LARGE_BODY ? allocation : Math.max(allocation, perBodyByte * bodyLength);
    }
}
