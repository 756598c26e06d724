package dev.headroom.internal.limiter;

import dev.headroom.Priority;

/**
 * Something that asks to run, such as a request.
 *
 * @param shapeKey a hash of what tells the route's requests apart, or 0 if there is nothing
 */
public record Work(Route route, long shapeKey, Priority priority) {}
