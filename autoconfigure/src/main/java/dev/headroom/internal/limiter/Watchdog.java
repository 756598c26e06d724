package dev.headroom.internal.limiter;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Notices that the sampler has stopped, so that its last word does not keep a service shut. Not thread-safe. */
final class Watchdog {

    /** A JVM that is short of memory can starve the sampler for many seconds, and then needs the guard most. */
    private static final long SILENCE = Duration.ofSeconds(30).toNanos();

    /** After a long pause of the whole JVM, such as a heap dump, the sampler gets this long to take a reading. */
    private static final long GRACE = Duration.ofSeconds(1).toNanos();

    private @Nullable Capacity foundOld;
    private long foundAt;

    /** Notes that a capacity is in use now, and returns whether it is too old to judge by. */
    boolean expire(Capacity capacity, long now) {
        if (now - capacity.time() <= SILENCE) {
            return false;
        }
        if (foundOld != capacity) {
            foundOld = capacity;
            foundAt = now;
        }
        return now - foundAt >= GRACE;
    }
}
