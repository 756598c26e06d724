package dev.headroom.internal.checkpoint;

/** The kinds of checkpoint. */
enum Source {
    /** A call that is there to be a checkpoint: the application's own, or the one before Hibernate loads an entity. */
    CALL,
    /** Before a read of the request's body. */
    BODY,
    /** The agent's, where a collection grows or an array is made. */
    AGENT,
    /** The agent's, before a read of a socket. */
    SOCKET;

    boolean isHook() {
        return this == AGENT || this == SOCKET;
    }

    boolean isRead() {
        return this == BODY || this == SOCKET;
    }
}
