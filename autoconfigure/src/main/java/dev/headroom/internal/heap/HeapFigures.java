package dev.headroom.internal.heap;

/**
 * Resting memory beside its limits, at one reading.
 *
 * @param estimate see {@link RestingMemory#estimate()}
 * @param measured see {@link RestingMemory#measured()}
 * @param confirmed see {@link RestingMemory#confirmed()}
 * @param mayFill whether the container can hold the whole heap, so that Headroom may fill it to clear soft references
 */
public record HeapFigures(Bounds bounds, long estimate, long measured, long confirmed, boolean mayFill) {

    /** Whether a full collection has shown resting memory to be over its limit. */
    public boolean overLimit() {
        return confirmed > bounds.restingLimit();
    }

    boolean seemsOverLimit() {
        return estimate > bounds.restingLimit();
    }

    /** Whether resting memory seems to leave costly requests little or no room. */
    boolean nearLimit() {
        return estimate > bounds.restingLimit() - 2 * bounds.cheapReserve();
    }

    /** Whether much of the estimate is unconfirmed, and may be garbage. */
    public boolean doubtful() {
        return doubtful(0);
    }

    /** Whether it is {@link #doubtful() doubtful} once the bytes that work has left behind since this reading are added. */
    public boolean doubtful(long leftBehind) {
        return estimate + leftBehind - confirmed > bounds.cheapReserve();
    }
}
