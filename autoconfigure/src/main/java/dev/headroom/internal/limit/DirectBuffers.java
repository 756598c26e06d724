package dev.headroom.internal.limit;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

import dev.headroom.internal.reading.Collected.Depth;

/** Direct buffers, which stay counted after their death until a collection finds them. */
public final class DirectBuffers implements Resource {

    @Override
    public @Nullable Usage usage(Reading reading, Limits limits) {
        return limits.watches(Kind.DIRECT) ? reading.direct() : null;
    }

    @Override
    public Bounds bounds(Usage usage, Reading reading, Limits limits) {
        long limit = usage.max() - limits.directMinFree().of(usage.max());
        return new Bounds(usage.max(), usage.max(), limit, Reason.DIRECT, limit, Reason.DIRECT);
    }

    /** Buffers are freed a moment after the collection, so the fall in use is the event that counts. */
    @Override
    public Depth depth(Usage usage, Usage previous, Reading reading) {
        if (reading.collected().askedNanos() > 0 && reading.collected().depth().exact()) {
            return Depth.FULL;
        }
        return usage.used() < previous.used() ? Depth.PARTIAL : Depth.NONE;
    }

    @Override
    public long after(Usage usage, Reading reading) {
        return usage.used();
    }
}
