package dev.headroom.internal.limiter;

import dev.headroom.Reason;

/**
 * Work that memory has kept out, for the sentence that explains a state. Sizes are bytes of heap, or of direct memory if
 * that is the reason.
 *
 * @param room what was left for it beside resting memory, reservations and the room that is kept spare, or 0
 * @param refused false if it only waits
 * @param time by the limiter's clock
 */
public record Shortfall(String route, long cost, long room, Reason reason, boolean refused, long time) {}
