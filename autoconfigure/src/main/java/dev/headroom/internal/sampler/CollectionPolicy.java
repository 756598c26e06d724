package dev.headroom.internal.sampler;

import dev.headroom.internal.limit.Container;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Collected;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;

/**
 * Decides when to ask for a collection. The JVM's own come first: one is asked for only when requests are kept out or
 * the heap is really near its limit. Asking backs off while it tells nothing new, and a token bucket holds it to {@link
 * #SHARE} of the time.
 */
final class CollectionPolicy {
    private static final double SHARE = 0.04;
    private static final double BURST = Times.SECOND;
    private static final long SHORTEST_GAP = Times.BRIEF;
    private static final long LONGEST_GAP = 60 * Times.SECOND;

    /** The longest gap while requests are refused, which lets relief show within 5 s. */
    private static final long URGENT_GAP = 3 * Times.SECOND;

    /** A request that only a collection can let in waits for one that is due within this time. */
    private static final long SOON = 300 * Times.MILLISECOND;

    /** Requests that are only delayed must have been so for this many times as long as a collection would pause all. */
    private static final int WORTHWHILE = 4;

    /** And for this many times as long as they take, since the JVM's own collections may dissolve a shorter queue. */
    private static final int LASTING = 30;

    /** The share of the heap by which resting memory may have changed unseen. */
    private static final double MUCH = 1 / 16.0;

    /** For how long an exact collection speaks for resting memory, unless the next must wait longer for the bucket. */
    private static final long TRUST = 10 * Times.SECOND;

    private final SoftReferences soft = new SoftReferences();
    private final Streak queue = new Streak();
    private final Streak over = new Streak();
    private boolean running;
    private boolean unchecked;
    private long checked;
    private double credit = BURST;
    private long sinceAsked = LONGEST_GAP;
    private long sinceExact = LONGEST_GAP;
    private long gap = SHORTEST_GAP;
    private long duration;
    private long concurrent;
    private long asked;
    private long askedNanos;
    private long charged;
    private long directWhenAsked;

    Snapshot.Asked asked() {
        return new Snapshot.Asked(asked, askedNanos);
    }

    boolean running() {
        return running;
    }

    /** Returns how long the latest collection has run beside the application. */
    long collecting() {
        return concurrent;
    }

    long trust() {
        return Math.max(TRUST, (long) (2 * duration / SHARE));
    }

    /** Whether soft references are still to be cleared before resting memory is believed. */
    boolean doubts(Limits limits, long now) {
        return limits.mayCollect() && soft.suspected(now);
    }

    /** Whether a collection is running or could start before long, or the next may well find much garbage. */
    boolean checking(Limits limits, long now) {
        boolean soon = credit > 0 && Math.min(gap, URGENT_GAP) - sinceExact < SOON;
        return doubts(limits, now) || limits.mayCollect() && (running || soon || unchecked);
    }

    /** Returns the depth of collection to ask for now. */
    Depth update(Reading reading, long elapsed, Standing heap, Estimate resting, Need need, Limits limits) {
        long now = reading.time();
        account(reading, elapsed, heap, resting, limits);
        // Before any has been timed, a collection is taken to need a nanosecond for each live byte.
        long worthwhile = WORTHWHILE * (duration > 0 ? duration : heap.resting());
        long limit = heap.bounds().restingLimit();
        // What a job adds shows only in a collection, and an idle JVM runs none.
        boolean near = resting.measured() > limit - MUCH * heap.bounds().max();
        boolean full = over.update(heap.over() || near && heap.usage().used() > limit, now) >= worthwhile;
        boolean unconfirmed = resting.measured() > limit && (resting.source().exact() || full);
        // A leak may hide in what is taken for old garbage, and an older JVM may fail to collect it when it must.
        boolean suspect = !resting.source().exact()
                && resting.left() > limit
                && (worthwhile <= Times.SECOND
                        || resting.left() - heap.reserved() > limit && resting.measured() <= limit);
        boolean urgent = need.refusing() || need.direct() || need.shut() || full || unconfirmed || suspect;
        if (delay(need, resting, now) < worthwhile && !urgent || running || !limits.mayCollect()) {
            return Depth.NONE;
        }
        long wait = !need.shut() && (suspect || unconfirmed || resting.opportune()) ? SHORTEST_GAP : gap;
        wait = Math.max(wait, need.paused() ? Times.SECOND : 0);
        // Looking for relief keeps to the share by itself, so that what confirming the pressure cost cannot delay it.
        boolean affordable = credit > 0
                || (need.shut() || need.refusing()) && sinceExact >= Math.max(URGENT_GAP / 2.0, duration / SHARE);
        // Before an estimate alone keeps out even light requests. The JVM's own collection is then about due.
        affordable |= unchecked
                && heap.resting() > heap.bounds().limit() + heap.bounds().stretch();
        Depth depth = Depth.NONE;
        if ((need.refusing() || unconfirmed) && soft.needed(now)) {
            depth = Depth.SOFT;
        } else if (affordable && sinceExact >= (urgent ? Math.min(wait, URGENT_GAP) : wait)) {
            depth = Depth.FULL;
        }
        directWhenAsked = depth != Depth.NONE && need.direct() ? directUsed(reading) : 0;
        return depth == Depth.NONE ? depth : insist(depth);
    }

    /** Notes that a collection is asked for. Paused requests get one whatever is in the bucket. */
    Depth insist(Depth depth) {
        if (depth == Depth.SOFT) {
            soft.clearing();
        } else {
            sinceExact = 0;
        }
        running = true;
        sinceAsked = 0;
        asked++;
        return depth;
    }

    /** Returns the resting memory that a clearing of soft references is to lower. */
    long baseline() {
        return soft.baseline();
    }

    /** Whether clearing soft references is possible, and has not lately failed to help. */
    boolean mayClear(long now) {
        return soft.untried(now);
    }

    /** Returns for how long requests have been delayed, or are about to be, as far as that calls for a collection. */
    private long delay(Need need, Estimate resting, long now) {
        long queued = queue.update(need.delaying() >= 0, now);
        return Math.max(queued >= LASTING * need.delaying() ? queued : 0, resting.opportune() ? need.doomed() : 0);
    }

    private void account(Reading reading, long elapsed, Standing heap, Estimate resting, Limits limits) {
        Collected collected = reading.collected();
        Depth depth = collected.sweep().depth();
        credit = Math.min(BURST, credit + SHARE * elapsed);
        sinceAsked += elapsed;
        concurrent = running ? Math.max(concurrent, sinceAsked) : concurrent;
        askedNanos += collected.askedNanos();
        checked = depth.exact() ? resting.measured() : Math.min(checked, resting.measured());
        unchecked = resting.bytes() - checked > MUCH * heap.bounds().max();
        gap = unchecked && !depth.exact() ? Math.min(gap, Times.SECOND) : gap;
        sinceExact = depth.exact() ? 0 : sinceExact + elapsed;
        // The news of its end can be lost with a failed reading.
        running &= collected.askedNanos() == 0 && sinceAsked < trust();
        boolean fruitful = soft.update(
                resting, depth, heap.bounds().max(), Container.reachableHeap(reading, limits), reading.time());
        concurrent = collected.askedNanos() > 0 ? collected.askedNanos() - collected.askedPauseNanos() : concurrent;
        if (collected.askedNanos() > 0 && !soft.putOff(depth, reading.time())) {
            // Under load a concurrent collection is slow because it gives way to requests, which is no cost to them.
            boolean over = resting.measured() > heap.bounds().restingLimit() && depth.exact();
            charged = collected.askedPauseNanos() + (over ? concurrent : 0);
            credit = Math.max(0, credit) - charged;
            if (depth == Depth.SOFT) {
                soft.cost(collected.askedPauseNanos(), (long) (charged / SHARE));
            }
            duration = depth == Depth.SOFT ? duration : Math.max(charged, Math.min(concurrent, heap.resting()));
            gap = Math.min(LONGEST_GAP, 2 * gap);
        }
        // Clearing a soft cache, or dead direct buffers, is work that the JVM was about to do itself.
        if (fruitful || !running && directUsed(reading) < directWhenAsked) {
            credit += charged;
            charged = 0;
            directWhenAsked = 0;
            gap = SHORTEST_GAP;
        }
        gap = depth.exact() && resting.news() ? SHORTEST_GAP : gap;
    }

    private static long directUsed(Reading reading) {
        Usage direct = reading.direct();
        return direct == null ? 0 : direct.used();
    }
}
