package dev.headroom.internal.reading;

/**
 * What the collectors did since the previous reading.
 *
 * @param pauseNanos a running total of the time in pauses that the JVM chose
 * @param askedNanos how long the collection that the guard asked for took, if it ended since the previous reading
 * @param askedPauseNanos how much of that the application was paused
 */
public record Collected(Sweep sweep, long pauseNanos, long askedNanos, long askedPauseNanos) {}
