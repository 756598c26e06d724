package dev.headroom.internal.stack;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.LastResort;
import dev.headroom.internal.checkpoint.Spot;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Warns of work that passes no safe point, at a limited rate. It logs on that work's own thread, because the JVM may
 * exit before another thread gets to run.
 */
public final class RiskLog implements LastResort {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final long GAP = TimeUnit.SECONDS.toNanos(10);

    private final AtomicLong thrownAt = new AtomicLong(System.nanoTime() - GAP);
    private final AtomicLong blockedAt = new AtomicLong(System.nanoTime() - GAP);
    private final boolean exitsOnOutOfMemory;

    /** @param exitsOnOutOfMemory whether the operator has said to prefer a restart to a process that may be damaged */
    public RiskLog(boolean exitsOnOutOfMemory) {
        this.exitsOnOutOfMemory = exitsOnOutOfMemory;
    }

    @Override
    public boolean mayThrow() {
        return !exitsOnOutOfMemory;
    }

    @Override
    public void throwing(Spot spot) {
        if (isDue(thrownAt)) {
            logger.warn(
                    "Headroom takes a risk to keep the heap from running out: it found no safe point, and stops work"
                            + " under " + spot.obstacle() + ". State that this code shares may be left half made."
                            + growth(spot)
                            + " To have the JVM exit instead, start it with -XX:+ExitOnOutOfMemoryError.");
        }
    }

    @Override
    public void blocked(Spot spot) {
        if (isDue(blockedAt)) {
            logger.warn("Headroom has found no safe point yet to stop work that is running the heap out. In the way is "
                    + spot.obstacle() + "." + growth(spot)
                    + " Bound that work, or call headroom.checkpoint() outside that frame.");
        }
    }

    private static String growth(Spot spot) {
        return spot.frame().isEmpty() ? "" : " It grew at " + spot.frame() + ".";
    }

    private static boolean isDue(AtomicLong loggedAt) {
        long before = loggedAt.get();
        long now = System.nanoTime();
        return now - before >= GAP && loggedAt.compareAndSet(before, now);
    }
}
