package dev.headroom.internal.checkpoint;

/**
 * The sampler's word that a request must stop.
 *
 * @param size the bytes that it is thought to hold, with any that it was about to allocate
 * @param alone whether it would not fit even with no other request in flight
 * @param lastResort whether it stands for a request that has committed, too
 */
public record StopOrder(long size, boolean alone, boolean lastResort) {}
