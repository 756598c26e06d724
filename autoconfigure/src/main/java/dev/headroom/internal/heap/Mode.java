package dev.headroom.internal.heap;

/** What the guard does with its verdicts. */
public enum Mode {

    /** Refuses what does not fit. */
    ENFORCE,

    /** Counts what it would refuse, and refuses and delays nothing. */
    OBSERVE,

    /** Refuses all that is not exempt. */
    DRILL
}
