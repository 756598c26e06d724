package dev.headroom.internal.brake;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Chooses the request to stop, once a collection has shown that the paused ones cannot go on. */
record VictimSelector(Collection<Candidate> all, List<Candidate> paused, LiveMemory memory, Watermarks marks) {

    /** The first in line gets this long to reach a checkpoint before another is stopped in its place. */
    private static final long TIME_TO_PAUSE = Duration.ofMillis(200).toNanos();

    /** A request under this share of the largest that still grows is a bystander. Stopping it would only buy a moment. */
    private static final double BYSTANDER = 1 / 4.0;

    private static final Comparator<Candidate> BY_SIZE = Comparator.comparingDouble(Candidate::size);

    /** Whether waiting is over. It lasts longer while requests that still run may free enough by finishing. */
    boolean isDue(Candidate first) {
        double finishing = all.stream()
                .filter(candidate -> candidate != first && !paused.contains(candidate))
                .mapToDouble(Candidate::held)
                .filter(held -> held > marks.slight())
                .sum();
        if (memory.live() + first.array() - finishing <= marks.soft(first.array())) {
            return longestPause() >= Pauser.PATIENCE;
        }
        return paused.contains(first) || longestPause() >= TIME_TO_PAUSE;
    }

    long longestPause() {
        return paused.stream().mapToLong(Candidate::pausedFor).max().orElse(0);
    }

    /**
     * Returns the largest paused request. One that is critical, has committed or has escaped an order is chosen only if it
     * is the largest of all. A light one is chosen only if none is much larger.
     */
    Optional<Candidate> select() {
        Candidate largest = Collections.max(all, BY_SIZE);
        Optional<Candidate> largestIfPaused = Optional.of(largest).filter(paused::contains);
        if (largestIfPaused.isPresent() && memory.tooLargeAlone(largest, marks)) {
            return largestIfPaused;
        }
        boolean allLight = largest.size() <= 2 * marks.light();
        double largestGrowing = all.stream()
                .filter(Candidate::active)
                .mapToDouble(Candidate::size)
                .max()
                .orElse(0);
        return paused.stream()
                .filter(candidate -> candidate.size() >= BYSTANDER * largestGrowing)
                .filter(candidate -> allLight || candidate.size() > marks.light())
                .filter(candidate -> !candidate.critical() && !candidate.committed() && !candidate.escaped())
                .max(BY_SIZE)
                .or(() -> largestIfPaused);
    }
}
