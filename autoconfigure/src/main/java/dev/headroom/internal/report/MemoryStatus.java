package dev.headroom.internal.report;

import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.limiter.Capacity;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/** Where one kind of memory that requests reserve stands at a reading. */
public record MemoryStatus(Usage usage, Bounds bounds, long resting, long reserved) {

    /** Returns null if direct buffers are not watched. */
    public static @Nullable MemoryStatus ofDirect(Reading reading, Capacity capacity, long reserved) {
        Usage usage = reading.direct();
        Capacity.Direct direct = capacity.direct();
        if (usage == null || direct == null) {
            return null;
        }
        return new MemoryStatus(usage, direct.bounds(), direct.resting(), reserved);
    }

    public boolean over() {
        return resting > bounds.restingLimit();
    }
}
