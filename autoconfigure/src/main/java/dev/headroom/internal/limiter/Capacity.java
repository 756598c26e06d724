package dev.headroom.internal.limiter;

import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.HeapState;
import dev.headroom.internal.heap.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The sampler's latest word on what there is room for.
 *
 * @param direct null while direct buffers are not watched
 * @param spareThreads how many requests may wait without taking the threads that others need
 * @param longestGrowth the age in nanoseconds of the oldest request whose size is still unknown because it grows
 * @param time that of the reading
 */
public record Capacity(
        Limits limits, HeapState heap, @Nullable Direct direct, int spareThreads, long longestGrowth, long time) {

    /** @param resting the direct memory in use, less what requests in flight have taken of their reservations */
    public record Direct(Bounds bounds, long resting) {}

    Bounds bounds() {
        return heap.bounds();
    }

    /** Returns the heap between the estimate of resting memory and the limit, which is negative over the limit. */
    public long room() {
        return bounds().limit() - heap.figures().estimate();
    }
}
