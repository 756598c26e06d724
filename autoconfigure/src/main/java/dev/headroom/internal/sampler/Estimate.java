package dev.headroom.internal.sampler;

import dev.headroom.internal.reading.Depth;

/**
 * What is thought to rest in the heap.
 *
 * @param bytes the figure to admit by
 * @param measured the same as of the latest collection, with no forecast
 * @param left what that collection left in all, with what requests held and any garbage
 * @param source its depth
 * @param age the time since it ran
 * @param news whether it changed the picture
 * @param opportune whether so little is in flight that an exact collection would remove much doubt
 */
public record Estimate(long bytes, long measured, long left, Depth source, long age, boolean news, boolean opportune) {}
