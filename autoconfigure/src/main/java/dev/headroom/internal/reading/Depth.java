package dev.headroom.internal.reading;

/** How much of the garbage a collection removed. */
public enum Depth {

    /** There was no collection. */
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
