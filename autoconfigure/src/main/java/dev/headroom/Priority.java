package dev.headroom;

/** The order in which requests are refused as memory runs short. */
public enum Priority {

    /** Refused first: leaves a tenth of the heap to the others. */
    LOW,

    /** Refused at the limit. */
    NORMAL,

    /** Refused last: may use half of the memory that is otherwise kept free. */
    CRITICAL
}
