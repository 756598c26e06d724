package dev.headroom.internal.admission;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells a sampler that has stopped from one that was only paused with the rest of the JVM. After a long collection or a
 * heap dump, requests may run before the sampler does, and must not find the gate open.
 */
final class Silence {

    private static final long LONG = TimeUnit.SECONDS.toNanos(3);
    private static final long CHANCE = TimeUnit.SECONDS.toNanos(1);

    private volatile @Nullable Noticed noticed;

    boolean lasting(Gate gate, long now) {
        if (now - gate.time() <= LONG) {
            return false;
        }
        Noticed earlier = noticed;
        if (earlier == null || earlier.gate != gate) {
            noticed = new Noticed(gate, now);
            return false;
        }
        return now - earlier.time >= CHANCE;
    }

    private record Noticed(Gate gate, long time) {}
}
