package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Usage;

/**
 * Where one kind of memory that requests reserve stands at a reading.
 *
 * @param wanted whether something did not fit since the previous reading
 * @param depth how thoroughly it was collected since then
 * @param shut whether its resting memory was refusing requests
 */
public record Standing(
        Usage usage,
        Bounds bounds,
        Resting.Estimate resting,
        long reserved,
        boolean wanted,
        Depth depth,
        boolean shut) {

    /** Returns what may be reserved in all. */
    long room() {
        return bounds.limit() - resting.bytes();
    }

    public boolean over() {
        return resting.bytes() > bounds.restingLimit();
    }

    /** Whether an exact collection, and not only a projection from one, found it over the limit. */
    boolean confirmedOver() {
        return resting.recent() && resting.sure() > bounds.restingLimit();
    }
}
