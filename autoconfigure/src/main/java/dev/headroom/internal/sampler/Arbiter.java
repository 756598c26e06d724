package dev.headroom.internal.sampler;

import dev.headroom.Priority;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Order;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.reading.Depth;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one decider for running requests, as in docs/stopping.md. Near the end of the heap they take {@link Turns}. When
 * even the first cannot go on it asks for one collection, and if that shows too little room it stops one request.
 */
final class Arbiter {

    /** With this share of the heap come to rest, soft references are cleared before a request is stopped. */
    private static final double SOFT = 1 / 8.0;

    private static final Comparator<Flight> BY_SIZE = Comparator.comparingDouble(flight -> flight.footprint.size());

    final Occupancy occupancy = new Occupancy();
    final Turns turns;

    private final CollectionPolicy policy;
    private @Nullable Flight victim;
    private long sinceVictim;

    Arbiter(Checkpoints checkpoints, CollectionPolicy policy) {
        this.turns = new Turns(checkpoints);
        this.policy = policy;
    }

    /** Returns the collection that it needs before it can decide. */
    Depth update(List<Profile> active, Lines lines, Limits limits, long step, long now) {
        sinceVictim += step;
        List<Flight> queue = Turns.queue(occupancy, lines);
        if (limits.mode() == Mode.OBSERVE) {
            turns.standDown(active);
            observe(queue, lines);
            return Depth.NONE;
        }
        List<Flight> paused = turns.take(queue, occupancy, lines);
        if (awaitsVictim() || paused.isEmpty() || policy.running()) {
            return Depth.NONE;
        }
        Flight first = queue.get(0);
        double wish = first.footprint.wish();
        if (occupancy.live() + wish <= lines.brim(wish)) {
            return paused.stream().anyMatch(flight -> occupancy.cramps(flight, lines)) ? Depth.FULL : Depth.NONE;
        }
        if (occupancy.proven() + wish > lines.full(wish) || wish > lines.full(wish)) {
            if (occupancy.accrued() > SOFT * lines.max() && limits.mayCollect() && policy.mayClear(now)) {
                return Depth.SOFT;
            }
            decide(first, paused, lines);
        } else if (limits.mayCollect()) {
            return Depth.FULL;
        } else {
            // Only allocation will bring on a collection.
            Turns.resume(paused.get(0));
        }
        return Depth.NONE;
    }

    /** An order that the request has dropped, or that has found no safe point in all that time, makes way for another. */
    private boolean awaitsVictim() {
        Flight awaited = victim;
        Run run = awaited == null || awaited.ended() ? null : awaited.ticket.run();
        if (awaited != null && run != null && (sinceVictim >= Turns.PATIENCE || !run.doomed())) {
            run.pardon();
            awaited.footprint.escape(run.stopped());
            run = null;
        }
        victim = run == null ? null : victim;
        return victim != null;
    }

    private void decide(Flight first, List<Flight> paused, Lines lines) {
        long waited = paused.stream()
                .mapToLong(flight -> flight.footprint.pausedFor())
                .max()
                .orElse(0);
        double finishing = occupancy.flights().stream()
                .filter(flight -> flight != first && !paused.contains(flight) && !lines.slight(flight.footprint))
                .mapToDouble(flight -> flight.footprint.held())
                .sum();
        double wish = first.footprint.wish();
        boolean hope = occupancy.live() + wish - finishing <= lines.full(wish);
        if (waited >= (hope ? Turns.PATIENCE : paused.contains(first) ? 0 : Times.BRIEF)) {
            choose(paused, lines).ifPresent(flight -> stop(flight, lines));
            if (victim == null && waited >= Turns.PATIENCE) {
                paused.forEach(Turns::resume);
            }
        }
    }

    /**
     * A critical request, or one that has committed or has escaped an order, is chosen only if no other in flight holds more. A light one is chosen
     * only if none is much more.
     */
    private Optional<Flight> choose(List<Flight> paused, Lines lines) {
        Flight largest = Collections.max(occupancy.flights(), BY_SIZE);
        boolean crowd = largest.footprint.size() <= 2 * lines.light();
        Optional<Flight> worst = Optional.of(largest).filter(paused::contains);
        return worst.filter(flight -> occupancy.tooLarge(flight, lines))
                .or(() -> paused.stream()
                        .filter(flight -> (crowd || flight.footprint.size() > lines.light()) && !isSpared(flight))
                        .max(BY_SIZE))
                .or(() -> worst);
    }

    private static boolean isSpared(Flight flight) {
        Run run = flight.ticket.run();
        return flight.ticket.priority() == Priority.CRITICAL
                || flight.footprint.escaped()
                || run != null && run.committed();
    }

    private void stop(Flight flight, Lines lines) {
        Run run = flight.ticket.run();
        if (run != null) {
            victim = flight;
            sinceVictim = 0;
            flight.footprint.deny();
            run.stop(order(flight, lines, run.committed()));
        }
    }

    private Order order(Flight flight, Lines lines, boolean lastResort) {
        return new Order((long) flight.footprint.size(), occupancy.tooLarge(flight, lines), lastResort);
    }

    /** Counts the request that the JVM's own collections show to be running the heap out, once. */
    private void observe(List<Flight> queue, Lines lines) {
        if (!queue.isEmpty() && occupancy.proven() > lines.brim(0) && (victim == null || victim.ended())) {
            victim = queue.get(0);
            victim.ticket.stopped(order(victim, lines, false), "", false);
        }
    }
}
