package dev.headroom.internal.reading;

/**
 * The latest collection of one kind of memory since the previous reading.
 *
 * @param after the bytes in use when it ended
 * @param concurrentNanos for how long before its end nothing that was allocated has been freed, which is 0 for a
 *     collection that stops the application
 * @param loose whether what it leaves may be mostly garbage, as when a busy generational ZGC promotes whole pages
 */
public record Sweep(Depth depth, long after, long concurrentNanos, boolean loose) {

    public static final Sweep NONE = new Sweep(Depth.NONE, Long.MAX_VALUE, 0);

    public Sweep(Depth depth, long after, long concurrentNanos) {
        this(depth, after, concurrentNanos, false);
    }
}
