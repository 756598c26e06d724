package dev.headroom.internal.limit;

import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

import dev.headroom.internal.reading.Collected.Depth;

/** A kind of memory that requests hold, so that each has a cost in it and reserves that. */
public interface Resource {

    /** Returns its use, or {@code null} if it is unavailable or switched off. */
    @Nullable Usage usage(Reading reading, Limits limits);

    Bounds bounds(Usage usage, Reading reading, Limits limits);

    /** Returns how thoroughly it was collected since the previous reading. */
    Depth depth(Usage usage, Usage previous, Reading reading);

    /** Returns what that collection left. */
    long after(Usage usage, Reading reading);
}
