package dev.headroom.internal.checkpoint;

/** What may be done to a thread, by the code that it is in. Of the frames on a stack, the last in this order decides. */
public enum Place {
    /** A stop may be thrown. */
    SAFE,
    /** The code is unknown or holds a lock. Its input may be made to fail, and a throw is the last resort. */
    RISKY,
    /** Only its socket may be closed. A throw could return a connection with unread rows to its pool. */
    DRIVER,
    /** It may only pause. It must get to the end of its commit or its initialiser. */
    FORBIDDEN,
    /** It may not even pause, since it may hold a lock that the sampler needs. */
    UNTOUCHABLE
}
