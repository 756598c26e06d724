package dev.headroom.benchmarks;

/** What a group of clients is to its load. */
enum Role {
    /** Nothing is asked for it beyond what is asked for all. */
    PLAIN,

    /** Its requests cause the overload. */
    COSTLY,

    /** Costly beyond prediction, so it may be refused while it runs: with a 413 too, or before its body is sent. */
    STOPPABLE,

    /** Its requests are cheap, and must not suffer for the others. */
    BYSTANDER,

    /** The bystanders beside every real load. */
    BROWSE
}
