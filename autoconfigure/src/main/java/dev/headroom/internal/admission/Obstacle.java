package dev.headroom.internal.admission;

/** What keeps a ticket out. */
public enum Obstacle {
    NONE,
    /** Its shape has as many requests in flight as there is evidence for. */
    WINDOW,
    /** Its cost does not fit in the heap beside what is reserved. */
    RESERVED,
    /** Its cost would not fit in the heap even if nothing were reserved. */
    RESTING,
    /** Its cost in direct memory does not fit. */
    DIRECT
}
