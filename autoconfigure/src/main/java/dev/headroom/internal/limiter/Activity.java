package dev.headroom.internal.limiter;

import java.util.List;

/**
 * What has happened at the limiter since the previous reading.
 *
 * @param admitted the permits that the sampler is to follow from now on
 * @param unseenAllocation the bytes allocated by requests that came and went on the short path
 */
public record Activity(List<Permit> admitted, long unseenAllocation) {}
