package dev.headroom.internal.checkpoint;

import java.util.Set;

/**
 * What a thread's stack shows at a checkpoint.
 *
 * @param frame the innermost of the application's own frames, or nothing
 * @param obstacle the frame that keeps the place from being safe, with the reason, or nothing
 */
public record Spot(Place place, Set<Trait> traits, String frame, String obstacle) {

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Each holds for a stack if it holds for one of its frames. */
    public enum Trait {
        /** It is not known to survive an {@link Error}. */
        EXCEPTIONS_ONLY,
        /** It holds a lock that other threads can take. */
        LOCKED,
        /** The application's own code holds such a lock. */
        LOCKED_BY_APPLICATION,
        /** It is in a catch or finally block, handles an exception, or closes a resource. */
        CLEANING_UP,
        /** It closes a resource. */
        CLOSING
    }
}
