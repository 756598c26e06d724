package dev.headroom.internal.checkpoint;

/** Decides and reports what happens to work that grows on and passes no safe point. It is called on that work's thread. */
public interface LastResort {

    /** Whether a throw in a {@link Place#RISKY} place is better than running out of memory. */
    boolean mayThrow();

    /** Tells that a stop is about to be thrown in such a place. */
    void throwing(Spot spot);

    /** Tells that the work cannot be stopped here, and goes on. */
    void blocked(Spot spot);
}
