package dev.headroom.internal.limiter;

/** What keeps work from being admitted now. */
enum Obstacle {
    NONE,
    /** All requests are refused, because the gate is closed or the mode is drill. */
    CLOSED,
    /** Its cost does not fit in the heap. */
    HEAP,
    /** Its cost in direct memory does not fit. */
    DIRECT,
    /** Its shape has as many requests in flight as slow start allows. */
    SLOW_START
}
