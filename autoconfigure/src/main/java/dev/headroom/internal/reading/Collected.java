package dev.headroom.internal.reading;

/**
 * What the collectors did since the previous reading.
 *
 * @param after the bytes of heap in use when the last collection ended; meaningless for {@link Depth#NONE}
 * @param count a running total of collections
 * @param pauseNanos a running total of the time in pauses that the JVM chose
 * @param askedNanos how long the collection that the guard asked for took, if it ended since the previous reading
 */
public record Collected(Depth depth, long after, long count, long pauseNanos, long askedNanos) {

    /** How much of the garbage a collection removed. */
    public enum Depth {
        NONE,
        /** A young, mixed or concurrent collection: what it leaves is only an upper bound on live data. */
        PARTIAL,
        /** What it leaves is live, or softly held. */
        FULL,
        /** A full collection that cleared soft references too. */
        SOFT;

        public boolean exact() {
            return this == FULL || this == SOFT;
        }
    }
}
