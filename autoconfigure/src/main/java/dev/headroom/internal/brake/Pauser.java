package dev.headroom.internal.brake;

import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.limiter.Permit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * Pauses the growing requests that do not fit, and lets the first in line go on to the hard watermark. A request that
 * waits for a lock or a connection is not growing, so the turn passes to whichever holds that, and pauses cannot deadlock.
 */
final class Pauser {

    /** How long a request waits for its turn, for others to finish, or for one that was stopped to go. */
    static final long PATIENCE = Duration.ofSeconds(3).toNanos();

    /** Readings come quickly once the present growth would reach the watermark within this many of them. */
    private static final int LOOK_AHEAD = 4;

    /** The largest goes first, since it frees most by finishing. One that has waited long must not wait for ever. */
    private static final Comparator<Candidate> TURN_ORDER = Comparator.<Candidate, Boolean>comparing(
                    candidate -> candidate.pausedFor() >= PATIENCE)
            .thenComparing(Candidate::active)
            .thenComparing(Candidate::critical)
            .thenComparingDouble(Candidate::size)
            .reversed();

    private final Checkpoints checkpoints;
    private boolean alert;

    Pauser(Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
    }

    /** Returns the requests that a checkpoint could pause, in the order of their turns. */
    static List<Candidate> line(Collection<Candidate> all, Watermarks marks) {
        return all.stream()
                .filter(candidate -> isInLine(candidate, marks))
                .sorted(TURN_ORDER)
                .toList();
    }

    private static boolean isInLine(Candidate candidate, Watermarks marks) {
        return candidate.reachable() && (candidate.paused() || candidate.size() > marks.slight());
    }

    /** Holds or resumes each request, and returns those that stay paused. */
    List<Candidate> update(Collection<Candidate> all, List<Candidate> line, LiveMemory memory, Watermarks marks) {
        double live = memory.live() + memory.growth();
        // Then something else has filled the heap, and stopping them all would free next to nothing.
        boolean blameless = line.stream().mapToDouble(Candidate::size).sum() <= marks.light();
        List<Candidate> held = new ArrayList<>();
        for (Candidate candidate : line) {
            double array = candidate.array();
            boolean hasTurn = candidate == line.get(0) || array > 0 && candidate.size() <= marks.light();
            double watermark = hasTurn ? marks.hard(array) : marks.soft(array) - memory.inTransit();
            if (blameless || live + array <= watermark && !memory.garbageInTheWay(candidate, marks)) {
                live += array;
                candidate.resume();
            } else {
                candidate.hold();
                held.add(candidate);
            }
        }
        all.stream()
                .filter(candidate -> !isInLine(candidate, marks) && candidate.escalation() == null)
                .forEach(Candidate::resume);
        checkpoints.publish(marks.slack(live, memory.used()), !held.isEmpty());
        boolean nearing = live + LOOK_AHEAD * memory.growth() + memory.inTransit() > marks.soft(0);
        boolean growing = !line.isEmpty() || all.stream().anyMatch(candidate -> candidate.escalation() != null);
        alert = !held.isEmpty() || growing && nearing;
        return held.stream().filter(Candidate::paused).toList();
    }

    /** Whether the next reading should come as soon as can be. */
    boolean alert() {
        return alert;
    }

    /** Lets every request go on, whatever it allocates. */
    void release(Collection<Permit> permits) {
        alert = false;
        checkpoints.publish(Long.MAX_VALUE, false);
        checkpoints.limitAllocation(-1, 0);
        for (Permit permit : permits) {
            Run run = permit.run();
            if (run != null) {
                run.resume(run.wanted());
            }
        }
    }
}
