package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.limit.Bounds;

/** Why a collection would help, in rising order. */
enum Need {
    NONE,
    /** Memory in use is over the limit, and is probably garbage. */
    TRIGGERED,
    /** What is reserved would not fit if the JVM's own collections were right. */
    SUSPECTED,
    /** The JVM's own collections leave more than the limit. */
    DOUBTED,
    /** Only a collection can show relief. */
    REFUSING,
    /** Requests do not fit, and their cost may be lower than thought. */
    SHORT,
    /** Requests are kept out by a projection. */
    UNCONFIRMED,
    /** A request that is in may fail unless dead direct buffers are freed. */
    STALLED;

    /** A collection up to this long is worth running on a mere trigger. */
    private static final long CHEAP = 250_000_000;

    /**
     * @param reservedBefore the most that was reserved at a recent exact collection
     * @param duration how long the latest collection that was asked for took, or 0
     */
    static Need of(Standing standing, double reservedBefore, long duration) {
        Resting.Estimate resting = standing.resting();
        Bounds bounds = standing.bounds();
        Room room = Room.of(bounds, resting);
        if (standing.shut()) {
            return REFUSING;
        }
        if (standing.over() && !standing.confirmedOver() || standing.wanted() && room.unconfirmed()) {
            return UNCONFIRMED;
        }
        if (standing.wanted()) {
            return SHORT;
        }
        if (resting.suspected() > bounds.restingLimit()) {
            return DOUBTED;
        }
        // The split into resting and held memory is only sure while little is held, so measure before a crowd builds.
        boolean crowding = standing.reserved() > bounds.max() / 32
                && standing.reserved() > Math.max(standing.room() / 6.0, 2 * reservedBefore)
                && room.projected() > bounds.max() / 16;
        if (crowding
                || standing.reserved() > bounds.max() / 16
                        && resting.suspected() + standing.reserved() > bounds.limit()) {
            return SUSPECTED;
        }
        // Before any has been timed, a collection is taken to need a nanosecond for each live byte.
        boolean cheap = (duration > 0 ? duration : resting.bytes()) <= CHEAP;
        return standing.usage().used() > bounds.restingLimit() && cheap ? TRIGGERED : NONE;
    }

    Need or(Need other) {
        return compareTo(other) >= 0 ? this : other;
    }

    boolean urgent() {
        return compareTo(DOUBTED) >= 0;
    }
}
