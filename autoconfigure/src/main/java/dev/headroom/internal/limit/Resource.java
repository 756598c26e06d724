package dev.headroom.internal.limit;

import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/** A kind of memory that requests hold, so that each has a cost in it and reserves that. */
public interface Resource {

    /** Returns its use, or {@code null} if it is unavailable or switched off. */
    @Nullable
    Usage usage(Reading reading, Limits limits);

    Bounds bounds(Usage usage, Reading reading, Limits limits);

    /**
     * Returns what the server allocates of it outside the filter, which belongs to no route.
     *
     * @param requests how many came
     * @param moreAtOnce by how many the requests that are open at once passed their record, each needing buffers
     */
    double overhead(long requests, int moreAtOnce);

    /** Returns what the server holds of it for the requests that are open, waiting ones included. */
    default double buffers(int open, int mostAtOnce) {
        return 0;
    }

    /** Returns how it was collected since the previous reading. */
    Sweep sweep(Usage usage, Usage previous, Reading reading);

    /** Whether it is freed only some time after a collection, so that requests can leave more than is reserved. */
    default boolean freedLate() {
        return false;
    }
}
