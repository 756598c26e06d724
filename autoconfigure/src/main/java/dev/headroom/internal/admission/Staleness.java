package dev.headroom.internal.admission;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells a sampler that has stopped from one that was only paused with the rest of the JVM. After a long collection or a
 * heap dump, requests may run before the sampler does, and must not find the service unguarded.
 */
final class Staleness {
    /** Many times the longest interval between readings. */
    private static final long OLD = TimeUnit.SECONDS.toNanos(3);

    /** The time that the sampler gets to replace a plan that a request has found old. */
    private static final long CHANCE = TimeUnit.SECONDS.toNanos(1);

    private volatile @Nullable Noticed noticed;

    boolean expired(Plan plan, long now) {
        if (now - plan.time() <= OLD) {
            return false;
        }
        Noticed earlier = noticed;
        if (earlier == null || earlier.plan != plan) {
            noticed = new Noticed(plan, now);
            return false;
        }
        return now - earlier.time >= CHANCE;
    }

    private record Noticed(Plan plan, long time) {}
}
