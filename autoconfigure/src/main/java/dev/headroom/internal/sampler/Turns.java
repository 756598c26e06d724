package dev.headroom.internal.sampler;

import dev.headroom.Priority;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Holds the growing requests that do not fit, and lets the first go on to the brim. One that waits for a lock or a
 * connection is not growing, so the turn passes to whichever holds that, and pauses cannot deadlock.
 */
final class Turns {

    /** How long a request waits for its turn, for others to finish, or for one that was stopped to go. */
    static final long PATIENCE = 3 * Times.SECOND;

    /** Readings come quickly once the present growth would reach the line within this many. */
    private static final int LOOK_AHEAD = 4;

    /** The largest goes first, since it frees most by finishing. One that has waited long must not wait for ever. */
    private static final Comparator<Flight> ORDER = Comparator.<Flight, Boolean>comparing(
                    flight -> flight.footprint.pausedFor() >= PATIENCE)
            .thenComparing(flight -> flight.quiet() < Times.BRIEF)
            .thenComparing(flight -> flight.ticket.priority() == Priority.CRITICAL)
            .thenComparingDouble(flight -> flight.footprint.size())
            .reversed();

    private final Checkpoints checkpoints;
    private boolean alert;

    Turns(Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
    }

    /** Whether the next reading should come as soon as can be. */
    boolean alert() {
        return alert;
    }

    /** Returns the requests that a checkpoint could hold, in their order. */
    static List<Flight> queue(Occupancy occupancy, Lines lines) {
        return occupancy.flights().stream()
                .filter(flight -> isCandidate(flight, lines))
                .sorted(ORDER)
                .toList();
    }

    private static boolean isCandidate(Flight flight, Lines lines) {
        Run run = flight.ticket.run();
        return (run == null ? flight.ticket.isRequest() : !run.doomed())
                && flight.ticket.onThread()
                && (flight.footprint.paused() || !lines.slight(flight.footprint));
    }

    /** Returns those that stay paused. */
    List<Flight> take(List<Flight> queue, Occupancy occupancy, Lines lines) {
        double live = occupancy.live() + Math.max(occupancy.growth(), checkpoints.taken());
        List<Flight> held = new ArrayList<>();
        // Then something else has filled the heap, and stopping them all would free next to nothing.
        boolean blameless =
                queue.stream().mapToDouble(flight -> flight.footprint.size()).sum() <= lines.light();
        for (Flight flight : queue) {
            double wish = flight.footprint.wish();
            boolean ahead = flight == queue.get(0) || wish > 0 && flight.footprint.size() <= lines.light();
            Run run = flight.ticket.run();
            double line = ahead ? lines.brim(wish) : lines.full(wish) - occupancy.inTransit();
            if (blameless || live + wish <= line && !occupancy.cramps(flight, lines)) {
                live += wish;
                resume(flight);
            } else if (run != null) {
                run.hold();
                held.add(flight);
            }
        }
        occupancy.flights().stream()
                .filter(flight -> !isCandidate(flight, lines))
                .forEach(Turns::resume);
        checkpoints.publish(lines.slack(live, occupancy.used()), !held.isEmpty());
        alert = !held.isEmpty()
                || !queue.isEmpty() && live + LOOK_AHEAD * occupancy.growth() + occupancy.inTransit() > lines.full(0);
        return held.stream().filter(flight -> flight.footprint.paused()).toList();
    }

    static void resume(Flight flight) {
        Run run = flight.ticket.run();
        if (run != null) {
            run.resume(flight.footprint.wanted());
        }
    }

    /** Lets every request go on, whatever it allocates. */
    void standDown(List<Profile> active) {
        alert = false;
        checkpoints.publish(Long.MAX_VALUE, false);
        for (Profile profile : active) {
            for (Flight flight : profile.flights) {
                Run run = flight.ticket.run();
                if (run != null) {
                    run.resume(run.wanted());
                }
            }
        }
    }
}
