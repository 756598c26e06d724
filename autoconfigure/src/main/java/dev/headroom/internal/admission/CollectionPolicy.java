package dev.headroom.internal.admission;

import dev.headroom.internal.limit.Container;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Collected;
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
        return limits.askForCollections() && soft.suspected(heap, now);
    }

    void forget() {
        running = false;
    }

    /**
     * Returns the depth of collection to ask for now.
     *
     * @param standings the heap's first
     * @param known the need that the standings do not show
     */
    Depth update(Reading reading, List<Standing> standings, Need known, Limits limits) {
        long now = reading.time();
        Standing heap = standings.get(0);
        account(reading, heap, limits);
        Need need = known;
        boolean keptOut = known != Need.NONE;
        for (Standing standing : standings) {
            keptOut |= standing.shut() || standing.wanted();
            need = need.or(Need.of(standing, standing == heap ? reservedAtExact : Double.MAX_VALUE, duration));
        }
        if (calm.update(need.compareTo(Need.REFUSING) < 0, now) > CALM && need == Need.NONE) {
            gap = SHORTEST_GAP;
        }
        if (running || !limits.askForCollections()) {
            return Depth.NONE;
        }
        Depth depth = Depth.NONE;
        // Looking for relief keeps to the share by itself, so that what confirming the pressure cost cannot delay it.
        boolean affordable = credit > (need.urgent() ? 0 : BURST / 2)
                || need == Need.REFUSING && now - exactAt >= Math.max(LONGEST_GAP / 2.0, duration / SHARE);
        // The last step before refusing has a back-off of its own.
        if ((affordable || heap.over()) && soft.due(heap, now)) {
            soft.clearing(heap);
            depth = Depth.SOFT;
        } else if (affordable
                && need != Need.NONE
                && now - exactAt >= gapFor(need)
                && (keptOut || !soft.expected(heap, now))) {
            depth = Depth.FULL;
        }
        running = depth != Depth.NONE;
        askedAt = now;
        asked += running ? 1 : 0;
        return depth;
    }

    private long gapFor(Need need) {
        return switch (need) {
            case NONE, TRIGGERED -> 20 * gap;
            case REFUSING -> Math.max(gap, 3 * SHORTEST_GAP);
            case SUSPECTED, SHORT -> gap;
            case DOUBTED, UNCONFIRMED, STALLED -> Math.min(SHORTEST_GAP, 2 * duration);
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
        if (took > 0 && soft.putOff(heap.depth(), now)) {
            // Nothing was collected, so this must not delay the collection that would show relief.
            running = false;
            took = 0;
        }
        if (took > 0) {
            running = false;
            // Clearing a soft cache is work that the JVM was about to do itself.
            long cost = fruitful ? 0 : heap.shut() ? took : charge(reading.collected());
            credit = Math.max(credit, 0) - cost;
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

    /** Under load a concurrent collection is slow because it gives way to requests, so that time counts for less. */
    private static long charge(Collected collected) {
        return collected.askedPauseNanos() + (collected.askedNanos() - collected.askedPauseNanos()) / 4;
    }
}
