package dev.headroom.internal.reading;

/** How much of the garbage a collection removed. The endpoint shows these names. */
public enum GcKind {
    /** There was no collection. */
    NONE,
    /** A young, mixed or concurrent collection: what it leaves is only an upper bound on live data. */
    PARTIAL,
    /** What it leaves is live, or softly held. */
    FULL,
    /** A full collection that cleared soft references too. */
    SOFT
}
