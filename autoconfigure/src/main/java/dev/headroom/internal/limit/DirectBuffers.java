package dev.headroom.internal.limit;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Sweep;
import dev.headroom.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/** Direct buffers, which stay counted after their death until a collection finds them. */
public final class DirectBuffers implements Resource {

    private boolean collected;

    @Override
    public @Nullable Usage usage(Reading reading, Limits limits) {
        return limits.watches(Kind.DIRECT) ? reading.direct() : null;
    }

    @Override
    public Bounds bounds(Usage usage, Reading reading, Limits limits) {
        long limit = usage.max() - limits.directMinFree().of(usage.max());
        return new Bounds(usage.max(), usage.max(), limit, Reason.DIRECT, limit, Reason.DIRECT);
    }

    /** The JDK keeps a direct buffer for each thread that uses a socket. */
    @Override
    public double overhead(long requests, int moreAtOnce) {
        return 1024 * 8.0 * moreAtOnce;
    }

    @Override
    public boolean freedLate() {
        return true;
    }

    /** Buffers are freed a moment after a collection, so its result is that of the next reading. */
    @Override
    public Sweep sweep(Usage usage, Usage previous, Reading reading) {
        boolean due = collected;
        collected = reading.collected().askedNanos() > 0;
        if (due) {
            return new Sweep(Depth.FULL, Math.min(usage.used(), previous.used()), 0);
        }
        return usage.used() < previous.used() ? new Sweep(Depth.PARTIAL, usage.used(), 0) : Sweep.NONE;
    }
}
