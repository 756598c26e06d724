package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Room;
import dev.headroom.internal.limit.Limits;
import java.util.List;

/**
 * Why a collection would help.
 *
 * @param delaying how long the quickest of the requests that wait for heap take, or -1 if none waits
 * @param doomed how long the last of a queue is forecast to wait, if that is longer than it may, or else 0
 * @param refusing whether a request is about to be refused for want of heap, or was
 * @param direct whether requests wait for direct memory, which dead buffers may take
 * @param shut whether all are refused, so that only a collection can show relief
 * @param paused whether running requests wait at checkpoints, and so ask for the collections that they need
 */
record Need(long delaying, long doomed, boolean refusing, boolean direct, boolean shut, boolean paused) {
    /** Time enough for a collection before a waiter is refused. */
    private static final long NOTICE = 2 * Times.SECOND;

    static Need of(List<Profile> active, Room room, boolean shut, Limits limits) {
        long delaying = -1;
        boolean refusing = false;
        boolean direct = false;
        boolean paused = false;
        long doomed = 0;
        for (Profile profile : active) {
            Demand demand = profile.demand;
            long duration = (long) profile.size.duration();
            delaying = demand.forHeap() && (delaying < 0 || duration < delaying) ? duration : delaying;
            // What a culprit is held back for may be old garbage, which no release will remove.
            long patience = profile.patience(limits.maxWait());
            // A collection can prove little more of a shape that streams, so it is put off until nearly too late.
            long notice = Math.min(patience / 2, profile.holding.streams(profile.size.peak()) ? NOTICE : patience);
            long bearable = profile.leftover.culprit() ? Times.BRIEF : patience - notice;
            refusing |= demand.hopeless() || demand.forHeap() && demand.longestWait() > bearable;
            direct |= demand.forDirect();
            paused |= profile.flights.stream().anyMatch(flight -> flight.footprint.paused());
            long wait = profile.forecastWait(room);
            doomed = Math.max(doomed, wait > patience ? wait : 0);
        }
        return new Need(delaying, doomed, refusing, direct, shut, paused);
    }
}
