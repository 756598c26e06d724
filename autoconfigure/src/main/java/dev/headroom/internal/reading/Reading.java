package dev.headroom.internal.reading;

import org.jspecify.annotations.Nullable;

/**
 * Everything known about memory at one moment. Sizes are in bytes.
 *
 * @param time in nanoseconds, from an arbitrary origin
 * @param poolMax the size of the long-lived pools, or 0 if there is none
 * @param direct absent if the JVM does not report direct buffers
 * @param system absent where the operating system does not report it
 * @param metaspace absent unless it is capped
 */
public record Reading(
        long time,
        Usage heap,
        long committed,
        long poolMax,
        GcActivity gc,
        @Nullable Usage direct,
        @Nullable SystemMemory system,
        @Nullable Usage metaspace) {

    public long directUsed() {
        return direct == null ? 0 : direct.used();
    }
}
