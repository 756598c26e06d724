package dev.headroom.internal.cost;

/**
 * What is known of one shape's cost, as the limiter needs it. Sizes are bytes that one request holds.
 *
 * @param cost what each request reserves
 * @param largest what the largest recent request held
 * @param allocation what a request usually allocates
 * @param repeated what each of the last two requests surely held, which one outlier cannot raise
 * @param withoutOutlier what the smaller of those two may have held, or the cost until two have ended
 * @param measured the part of that which a collection has lately confirmed or the user has declared, or 0
 * @param probation whether the requests are thought to leave memory behind
 * @param concurrency the requests that slow start allows beyond those that every shape is allowed
 * @param duration the nanoseconds that a request usually takes
 * @param worthMeasuring whether a collection could show that the requests which hold slow start back only make garbage
 * @param filling whether collections find more and more under those requests
 * @param direct the direct memory that each request reserves
 */
public record Price(
        long cost,
        long largest,
        long allocation,
        long repeated,
        long withoutOutlier,
        long measured,
        LeakProbation.Phase probation,
        int concurrency,
        long duration,
        boolean worthMeasuring,
        boolean filling,
        long direct) {

    /** The price of a shape that no reading has seen yet. */
    public static final Price UNKNOWN = new Price(0, 0, 0, 0, 0, 0, LeakProbation.Phase.UNTRIED, 0, 0, false, false, 0);

    /** Returns this price with a declared cost in place of the learned one. Slow start does not apply to it. */
    public Price declared(long bytes) {
        return new Price(
                bytes,
                0,
                allocation,
                bytes,
                bytes,
                bytes,
                probation,
                Integer.MAX_VALUE / 2,
                duration,
                false,
                false,
                direct);
    }
}
