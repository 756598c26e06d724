package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import java.util.function.BooleanSupplier;

/**
 * Something that asks to run.
 *
 * @param shapeKey a hash of what tells the route's work apart, or 0 if there is nothing
 * @param awaited whether work that is in flight may be waiting for this job. It is called under the limiter's lock
 */
public record Work(Kind kind, Route route, long shapeKey, Priority priority, Origin origin, BooleanSupplier awaited) {

    /** For work that nothing in flight waits for. */
    public static final BooleanSupplier NOT_AWAITED = () -> false;

    /** Makes a request of no particular origin. */
    public Work(Route route, long shapeKey, Priority priority) {
        this(Kind.REQUEST, route, shapeKey, priority, Origin.NONE, NOT_AWAITED);
    }

    /** Where work comes from. The last three are jobs, which wait and are never refused. */
    public enum Kind {
        REQUEST,
        /** Code has asked for heap through the Java API. */
        RESERVATION,
        /** A message or a batch's chunk. Its backlog is safe outside the heap. */
        MESSAGE,
        SCHEDULED,
        /** What other work has handed to an executor. */
        TASK;

        public boolean isJob() {
            return this != REQUEST && this != RESERVATION;
        }
    }
}
