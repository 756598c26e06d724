package dev.headroom.internal.admission;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Notices that an admitted request may be stuck for want of direct memory that only dead buffers take up. The JDK
 * collects once for a buffer that does not fit, and throws half a second later if other threads took what that freed.
 */
final class Stall {

    /** The JDK's own collection gets this long to make room. */
    private static final long PATIENCE = 100_000_000;

    /** A cost that is learned from net growth errs low. */
    private static final double UNDERSTATED = 1.25;

    private final Streak full = new Streak();

    /** @param routes those with requests in flight */
    boolean update(@Nullable Standing direct, Collection<Route> routes, long now) {
        double free = direct == null
                ? Double.MAX_VALUE
                : direct.usage().max() - direct.usage().used();
        boolean noRoom = false;
        for (Route route : routes) {
            noRoom |= UNDERSTATED * route.direct.price().of(-1) > free;
        }
        return full.update(noRoom, now) >= PATIENCE;
    }
}
