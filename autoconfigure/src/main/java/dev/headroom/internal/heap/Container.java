package dev.headroom.internal.heap;

import dev.headroom.Reason;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.SystemMemory;
import org.jspecify.annotations.Nullable;

/** The memory of the container. That of the host is shared with neighbours, so it counts only when configured. */
public final class Container implements Pressure {

    private static final Amount DEFAULT_MIN_FREE = Amount.ofShare(0.05);

    /** Buildpacks leave about 600 MB beside the heap however large the container is, so a share alone would refuse. */
    private static final long MOST_DEFAULT_MIN_FREE = 64 << 20;

    /** Threads, compiled code and buffers are still to come at start-up. They take a tenth of a container, up to this. */
    private static final long MOST_TO_COME = 256 << 20;

    /** Returns the size that the heap can reach before the container is short, since only its touched part counts. */
    public static long reachableHeap(Reading reading, Limits limits) {
        SystemMemory system = reading.system();
        if (system == null || !system.container() || !limits.watches(Kind.CONTAINER)) {
            return Long.MAX_VALUE;
        }
        return Math.min(
                        reading.committed(),
                        Math.max(system.used(), reading.heap().used()))
                + Math.max(0, system.free() - minFree(system, limits));
    }

    /** Returns the bytes by which a heap grown to its maximum would overfill the container, if it would. */
    public static long shortfall(Reading reading, Limits limits) {
        SystemMemory system = reading.system();
        if (system == null || !system.container() || !limits.watches(Kind.CONTAINER)) {
            return 0;
        }
        long besideHeap = Math.max(0, system.used() - reading.committed());
        return Math.max(
                0, reading.heap().max() + besideHeap + Math.min(MOST_TO_COME, system.max() / 10) - system.max());
    }

    private static long minFree(SystemMemory system, Limits limits) {
        Amount configured = limits.containerMinFree();
        if (configured != null) {
            return configured.of(system.max());
        }
        return system.container() ? Math.min(MOST_DEFAULT_MIN_FREE, DEFAULT_MIN_FREE.of(system.max())) : 0;
    }

    @Override
    public @Nullable Level level(Reading reading, long resting, Limits limits) {
        SystemMemory system = reading.system();
        if (system == null || !limits.watches(Kind.CONTAINER)) {
            return null;
        }
        return new Level(
                Reason.CONTAINER,
                Math.min(system.used(), system.max()),
                system.max() - minFree(system, limits),
                system.max());
    }
}
