package dev.headroom.internal.reading;

/**
 * The latest garbage collection since the previous reading.
 *
 * @param usedAfter the bytes in use when it ended, which is an upper bound on live data
 * @param allocatedMeanwhile the bytes that the application allocated while it ran, and that it therefore could not free.
 *     That is 0 for a collection that stops the application
 */
public record GcEvent(GcKind kind, long usedAfter, long allocatedMeanwhile) {

    public static final GcEvent NONE = new GcEvent(GcKind.NONE, Long.MAX_VALUE, 0);

    public boolean happened() {
        return kind != GcKind.NONE;
    }

    /** Whether it covered the whole heap. */
    public boolean full() {
        return kind == GcKind.FULL || kind == GcKind.SOFT;
    }

    /** Returns what it found to be live. Unless it was full, that includes garbage which it did not look at. */
    public long live() {
        return Math.max(0, usedAfter - allocatedMeanwhile);
    }
}
