package dev.headroom.internal.reading;

/**
 * The latest collection of one kind of memory since the previous reading.
 *
 * @param after the bytes in use when it ended
 * @param concurrentNanos for how long before its end nothing that was allocated has been freed, which is 0 for a
 *     collection that stops the application
 */
public record Sweep(Depth depth, long after, long concurrentNanos) {

    public static final Sweep NONE = new Sweep(Depth.NONE, Long.MAX_VALUE, 0);

    public Sweep as(Depth other) {
        return new Sweep(other, after, concurrentNanos);
    }
}
