package dev.headroom.benchmarks;

/** What a group of clients is to its load. */
enum Role {
    /** Nothing is asked for it beyond what is asked for all. */
    PLAIN,

    /** Its handler reports its own time, so that the delay that a guard adds can be measured. */
    TIMED,

    /** Its requests cause the overload. */
    COSTLY,

    /** Costly beyond prediction, so it may be refused while it runs: with a 413 too, or before its body is sent. */
    STOPPABLE,

    /** Its requests are cheap, and must not suffer for the others. */
    BYSTANDER,

    /** It asks for a little of the costly work, and must mostly get it. */
    MODEST,
    /** The bystanders that read from a cheap route beside a load. */
    BROWSE,

    /** The probe of the health endpoint. */
    HEALTH
}
