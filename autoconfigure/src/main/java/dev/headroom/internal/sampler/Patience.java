package dev.headroom.internal.sampler;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How long the requests of one shape wait. */
final class Patience {
    /** The default of max-wait: this many durations of the shape or of a collection, within these bounds. */
    private static final double DURATIONS = 3;

    private static final long LEAST = 2 * Times.SECOND;
    private static final long MOST = 30 * Times.SECOND;

    /** The time that a crowd gets for its window to open and for collections to show what it holds. */
    private static final long GRACE = 3 * Times.SECOND;

    private final Streak queued = new Streak();
    private long sinceWindow = GRACE;
    private long sinceGiant = GRACE;
    private long collecting;
    private boolean young;

    /** Returns that of a shape of which nothing is known. */
    static long initial(@Nullable Duration maxWait) {
        return maxWait != null ? maxWait.toNanos() : LEAST;
    }

    /**
     * @param giant whether one request has grown past all the room, so that it must soon end or be stopped
     * @param collecting how long a collection takes beside the application, which may show that there is room
     */
    void update(Demand demand, boolean giant, long collecting, long elapsed, long now) {
        this.collecting = collecting;
        sinceGiant = giant ? 0 : sinceGiant + elapsed;
        sinceWindow = demand.forWindow() ? 0 : sinceWindow + elapsed;
        young = queued.update(demand.waiting() > 0, now) < GRACE;
    }

    /** Whether the shape's queue is still within its grace. */
    boolean young() {
        return young;
    }

    long of(double duration, @Nullable Duration maxWait) {
        // Time spent at the window must not use up the wait for a collection that would show room.
        double usual = Math.max(LEAST, DURATIONS * Math.max(duration, collecting)) + (sinceWindow < LEAST ? GRACE : 0);
        return maxWait != null ? maxWait.toNanos() : sinceGiant < LEAST ? MOST : (long) Math.min(MOST, usual);
    }
}
