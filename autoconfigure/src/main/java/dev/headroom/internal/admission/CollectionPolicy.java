package dev.headroom.internal.admission;

import dev.headroom.internal.estimate.Resting;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Container;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import java.util.List;

/**
 * Decides when to ask for a collection. The JVM's own collections come first: one is asked for only when an estimate
 * that may include garbage keeps requests out, or is about to. Asking backs off while it tells nothing new, and takes
 * no more than {@link #SHARE} of the time, after a first {@link #BURST}.
 */
final class CollectionPolicy {

    private static final double SHARE = 0.04;
    private static final double BURST = 1e9;

    private static final long SHORTEST_GAP = 100_000_000;
    private static final long LONGEST_GAP = 3_000_000_000L;
    private static final long CALM = 10_000_000_000L;

    /** A collection up to this long is worth running on a mere trigger. */
    private static final long CHEAP = 250_000_000;

    private final SoftReferences soft = new SoftReferences();
    private final Streak calm = new Streak();

    private boolean running;
    private boolean started;
    private double credit = BURST;
    private long updatedAt;
    private long askedAt;
    private long exactAt;
    private long gap = SHORTEST_GAP;
    private long duration;
    private long asked;
    private long measured;
    private double reservedAtExact;

    long asked() {
        return asked;
    }

    /** Returns for how long an exact collection counts as recent: longer where the next must wait for the budget. */
    long trust() {
        return Math.max(CALM, (long) (1.5 * duration / SHARE));
    }

    /** Whether a collection is running or could be asked for, and recent ones still changed the picture. */
    boolean learning(Limits limits) {
        return limits.askForCollections() && (running || credit > 0) && gap < LONGEST_GAP / 2;
    }

    /** Whether soft references are still to be cleared before resting memory is believed. */
    boolean doubts(Standing heap, Limits limits, long now) {
        return limits.askForCollections() && (running || credit > 0) && soft.suspected(heap, now);
    }

    void forget() {
        running = false;
    }

    /** Returns the depth of collection to ask for now. The heap comes first in {@code standings}. */
    Depth update(Reading reading, List<Standing> standings, boolean containerShort, Limits limits) {
        long now = reading.time();
        Standing heap = standings.get(0);
        account(reading, heap, limits);
        Need need = containerShort ? Need.REFUSING : Need.NONE;
        for (Standing standing : standings) {
            need = need.or(need(standing, standing == heap));
        }
        if (calm.update(need.compareTo(Need.REFUSING) < 0, now) > CALM && need == Need.NONE) {
            gap = SHORTEST_GAP;
        }
        if (running || !limits.askForCollections() || credit <= (need.keepsOut() ? 0 : BURST / 2)) {
            return Depth.NONE;
        }
        Depth depth = Depth.NONE;
        if (soft.due(heap, now)) {
            soft.clearing(heap);
            depth = Depth.SOFT;
        } else if (need != Need.NONE && now - exactAt >= wait(need) && (need.keepsOut() || !soft.expected(heap, now))) {
            depth = Depth.FULL;
        }
        running = depth != Depth.NONE;
        askedAt = now;
        asked += running ? 1 : 0;
        return depth;
    }

    private long wait(Need need) {
        return switch (need) {
            case NONE, TRIGGERED -> 20 * gap;
            case REFUSING -> Math.max(gap, 3 * SHORTEST_GAP);
            case SUSPECTED, SHORT -> gap;
            case DOUBTED, UNCONFIRMED -> Math.min(SHORTEST_GAP, 2 * duration);
        };
    }

    private void account(Reading reading, Standing heap, Limits limits) {
        long now = reading.time();
        if (!started) {
            started = true;
            updatedAt = now;
            exactAt = now - 20 * LONGEST_GAP;
        }
        credit = Math.min(BURST, credit + SHARE * (now - updatedAt));
        reservedAtExact *= Math.pow(0.5, (now - updatedAt) / 600e9);
        updatedAt = now;
        long took = reading.collected().askedNanos();
        boolean fruitful = soft.update(heap, Container.reachableHeap(reading, limits), now);
        // The news of its end can be lost with a failed reading.
        running &= now - askedAt < CALM + 10 * duration;
        if (took > 0) {
            running = false;
            // Clearing a soft cache is work that the JVM was about to do itself.
            credit -= fruitful ? 0 : took;
            duration = heap.depth() == Depth.SOFT ? duration : took;
        }
        if (took > 0 || heap.depth().exact()) {
            long max = heap.bounds().max();
            boolean news = Math.abs(heap.resting().measured() - measured) > max / 16
                    || heap.reserved() > 1.5 * reservedAtExact + max / 64.0;
            gap = news ? SHORTEST_GAP : took > 0 ? Math.min(LONGEST_GAP, gap * 3 / 2) : gap;
            exactAt = now;
            measured = heap.resting().measured();
            reservedAtExact = Math.max(reservedAtExact, heap.reserved());
        }
    }

    private Need need(Standing standing, boolean heap) {
        Resting.Estimate resting = standing.resting();
        Bounds bounds = standing.bounds();
        long projected = resting.bytes() - resting.measured();
        if (standing.shut()) {
            return Need.REFUSING;
        }
        if (standing.over() && !standing.confirmedOver()
                || standing.wanted() && projected > Math.max(standing.room() / 4, bounds.max() / 64)) {
            return Need.UNCONFIRMED;
        }
        if (standing.wanted()) {
            return Need.SHORT;
        }
        if (resting.suspected() > bounds.restingLimit()) {
            return Need.DOUBTED;
        }
        // The split into resting and held memory is only sure while little is held, so measure before a crowd builds.
        boolean crowding = heap
                && standing.reserved() > bounds.max() / 32
                && standing.reserved() > Math.max(standing.room() / 6.0, 2 * reservedAtExact)
                && projected > bounds.max() / 16;
        if (crowding
                || standing.reserved() > bounds.max() / 16
                        && resting.suspected() + standing.reserved() > bounds.limit()) {
            return Need.SUSPECTED;
        }
        // Before any has been timed, a collection is taken to need a nanosecond for each live byte.
        boolean cheap = (duration > 0 ? duration : resting.bytes()) <= CHEAP;
        return standing.usage().used() > bounds.restingLimit() && cheap ? Need.TRIGGERED : Need.NONE;
    }

    /** Why a collection would help, in rising order. */
    private enum Need {
        NONE,
        /** Memory in use is over the limit, and is probably garbage. */
        TRIGGERED,
        /** What is reserved would not fit if the JVM's own collections were right. */
        SUSPECTED,
        /** The JVM's own collections leave more than the limit. */
        DOUBTED,
        /** Only a collection can show relief. */
        REFUSING,
        /** Requests do not fit, and their cost may be lower than thought. */
        SHORT,
        /** Requests are kept out by a projection. */
        UNCONFIRMED;

        Need or(Need other) {
            return compareTo(other) >= 0 ? this : other;
        }

        boolean keepsOut() {
            return compareTo(REFUSING) >= 0;
        }
    }
}
