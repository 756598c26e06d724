package dev.headroom.internal.reading;

/**
 * A collection that Headroom asks for.
 *
 * @param clearSoft whether soft references must be cleared too
 * @param mayFillHeap whether the container can hold the whole heap, so that filler may be used to force a collection
 * @param resting what is thought to rest, so that filling may stop once much less does
 */
public record GcRequest(boolean clearSoft, boolean mayFillHeap, long resting) {}
