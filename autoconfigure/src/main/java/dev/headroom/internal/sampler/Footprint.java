package dev.headroom.internal.sampler;

import dev.headroom.internal.checkpoint.Run;

/** What one request in flight is thought to hold now, and whether it waits at a checkpoint. */
final class Footprint {

    /** Rounding to whole regions at most doubles what was allocated. */
    private static final double ROUNDED = 2;

    /** The share of its allocation that always stays, or no later collection could scale it up again. */
    private static final double TRACE = 1e-6;

    private double held;
    private double proven;
    private double denied;
    private double restingAtStart = Double.MAX_VALUE;
    private long wanted = Run.RUNNING;
    private long pausedFor;
    private boolean surprising;
    private boolean escaped;

    /** @param step the time since the previous reading, less any in which the JVM stood still */
    void see(long wish, long step) {
        wanted = wish;
        pausedFor = paused() ? pausedFor + step : 0;
    }

    /** Whether it has ever outgrown its shape, whose peak may since have caught up with it. */
    boolean surprising(boolean outgrown) {
        return surprising |= outgrown;
    }

    /** Returns the least that has rested since its start. */
    double restingAtStart(double resting) {
        return restingAtStart = Math.min(restingAtStart, resting);
    }

    void grow(double bytes) {
        held += bytes;
    }

    /** Fits it to what a reading or a collection has found in all. */
    void scale(double factor, double allocated) {
        held = Math.min(Math.max(factor * held, TRACE * allocated), ROUNDED * allocated);
        proven = Math.min(proven, held);
    }

    void prove(double share) {
        proven = share * held;
    }

    /** Notes that it will not get what it waits for. */
    void deny() {
        denied = wish();
    }

    /** Notes that an order has not ended it. Unless it was stopped, it has made what it waited for. */
    void escape(boolean stopped) {
        escaped = true;
        denied = stopped ? denied : 0;
    }

    boolean escaped() {
        return escaped;
    }

    double held() {
        return held;
    }

    /** Returns what it held at the latest exact collection. */
    double proven() {
        return proven;
    }

    /** Returns what {@link Run#wanted()} did at this reading. */
    long wanted() {
        return wanted;
    }

    /** Returns the bytes that it would allocate if it were let. */
    double wish() {
        return Math.max(denied, wanted);
    }

    /** Returns what it would then hold. */
    double size() {
        return held + wish();
    }

    boolean paused() {
        return wanted != Run.RUNNING;
    }

    long pausedFor() {
        return pausedFor;
    }
}
