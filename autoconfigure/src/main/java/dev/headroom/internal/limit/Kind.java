package dev.headroom.internal.limit;

/** The kinds of memory and pressure that can be switched off. */
public enum Kind {
    DIRECT,
    CONTAINER,
    THRASHING,
    METASPACE
}
