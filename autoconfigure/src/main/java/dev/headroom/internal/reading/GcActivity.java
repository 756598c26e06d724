package dev.headroom.internal.reading;

/**
 * What the collectors did since the previous reading.
 *
 * @param pauseNanos a running total of the time in pauses that the JVM chose
 * @param askedNanos how long the collection that Headroom asked for took, if it ended since the previous reading
 * @param askedPauseNanos for how much of that time the application was paused
 */
public record GcActivity(GcEvent latest, long pauseNanos, long askedNanos, long askedPauseNanos) {}
