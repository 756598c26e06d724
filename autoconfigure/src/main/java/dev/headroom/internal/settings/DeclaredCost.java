package dev.headroom.internal.settings;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Priority;
import dev.headroom.internal.Words;
import dev.headroom.internal.limiter.Limiter;
import java.util.Optional;

/** A cost that the user has declared. Nothing corrects it, so one that cannot fit deserves a warning. */
public record DeclaredCost(String route, long cost, Priority priority) {

    /** Returns a warning if the cost does not fit beside what rests now. */
    public Optional<String> warning(Limiter limiter) {
        long room = Math.max(0, limiter.roomFor(priority));
        if (cost <= room) {
            return Optional.empty();
        }
        return Optional.of(route + " declares a cost of " + megabytes(cost) + ", but at " + Words.of(priority)
                + " priority the idle heap has room for only about " + megabytes(room)
                + ", so it may be kept out even when nothing else runs. Lower the cost, or raise the heap"
                + (priority == Priority.LOW ? " or the priority." : "."));
    }
}
