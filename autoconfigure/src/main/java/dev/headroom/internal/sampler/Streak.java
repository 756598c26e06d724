package dev.headroom.internal.sampler;

/** Measures for how long something has held without a break. */
final class Streak {

    private boolean holding;
    private long since;

    /** Returns the nanoseconds for which it has held, or -1 if it does not. */
    long update(boolean holds, long now) {
        if (holds && !holding) {
            since = now;
        }
        holding = holds;
        return holds ? now - since : -1;
    }
}
