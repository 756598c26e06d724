package dev.headroom.internal.checkpoint;

/** Looks at the calling thread's stack. It is slow, and is asked only when memory is short. Thread-safe. */
public interface StackInspector {

    /** Whether the place is other than {@link Place#UNTOUCHABLE}. This is much quicker than {@link #inspect()}. */
    boolean mayPause();

    Spot inspect();
}
