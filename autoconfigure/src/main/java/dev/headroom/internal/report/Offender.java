package dev.headroom.internal.report;

/**
 * A path or a caller that has lately taken much of the heap.
 *
 * @param percent its share of the heap that recent requests held or were refused
 * @param cost the most that one of its requests held, or 0 if none has run
 * @param traceId that of a recent request, or nothing
 */
public record Offender(String name, int percent, long cost, long requests, long refused, String traceId) {}
