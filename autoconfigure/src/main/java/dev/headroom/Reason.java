package dev.headroom;

/** Why a request is refused or held back. Later versions may add constants. */
public enum Reason {

    /** Memory holds nothing back. */
    NONE,

    /** Less of the heap is free than {@code headroom.heap.min-free}, or so nearly that costly requests are refused. */
    HEAP,

    /** Long-lived data is above {@code headroom.pool.threshold}. */
    POOL,

    /** The request's cost does not fit in the heap beside what other requests have reserved. */
    RESERVATION,

    /** The request takes direct buffer memory, and would leave less free than {@code headroom.direct.min-free}. */
    DIRECT,

    /** Less of the container's or the host's memory is free than {@code headroom.container.min-free}. */
    CONTAINER,

    /** The collector pauses the application for much of the time and frees little. */
    THRASHING,

    /** The mode is {@code drill}. */
    DRILL
}
