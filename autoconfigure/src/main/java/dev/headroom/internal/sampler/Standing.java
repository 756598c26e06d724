package dev.headroom.internal.sampler;

import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.reading.Usage;

/** Where one kind of memory that requests reserve stands at a reading. */
public record Standing(Usage usage, Bounds bounds, long resting, long reserved) {
    public boolean over() {
        return resting > bounds.restingLimit();
    }
}
