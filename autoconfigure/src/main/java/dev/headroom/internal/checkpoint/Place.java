package dev.headroom.internal.checkpoint;

/** What may be done to a thread, by the code that it is in. Of the frames on a stack, the last in this order decides. */
enum Place {
    /** An error may be thrown. */
    SAFE,
    /** It may pause. Throwing could leave state half made that others share. */
    BARRED,
    /** It may pause, or have its socket closed. Throwing could return a connection with unread rows to its pool. */
    DRIVER,
    /** It may pause, and must get to the end of its commit, rollback or clean-up. */
    FINISHING,
    /** It may not even pause, since it may hold a lock that the sampler needs. */
    UNTOUCHABLE
}
