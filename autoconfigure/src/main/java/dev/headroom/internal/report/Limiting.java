package dev.headroom.internal.report;

import dev.headroom.internal.limiter.Shortfall;
import org.jspecify.annotations.Nullable;

/**
 * What the state {@code limiting} stands for at one reading.
 *
 * @param refuses false if work only waits or is paused
 * @param shortfall the latest work that was refused, or else that waited. It is null if work was only paused
 */
public record Limiting(boolean refuses, @Nullable Shortfall shortfall) {

    /** That of the other states. */
    public static final Limiting NONE = new Limiting(false, null);
}
