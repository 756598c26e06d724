package dev.headroom.internal.heap;

/** The kinds of memory and pressure that can be switched off. */
public enum Kind {
    DIRECT,
    CONTAINER,
    THRASHING,
    METASPACE
}
