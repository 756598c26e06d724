package dev.headroom.internal.admission;

import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.reading.Depth;
import java.util.concurrent.TimeUnit;

/** Decides when resting memory shuts the gate, and when it opens again. */
final class Verdict {

    /** How long memory must stay just under the limit to count as relief, so that hysteresis cannot shut for good. */
    static final long SETTLE = TimeUnit.SECONDS.toNanos(1);

    /** How long a projection may stand over the limit before it is believed without an exact collection. */
    private static final long UNCONFIRMED = TimeUnit.SECONDS.toNanos(2);

    private static final long IDLE = TimeUnit.SECONDS.toNanos(3);

    private final Streak over = new Streak();
    private final Streak under = new Streak();

    private boolean shut;
    private boolean lending;

    boolean shut() {
        return shut;
    }

    /**
     * Where the guard may not ask for collections, only allocation brings the one that would show relief. So a refusal
     * that no collection has checked lately lends some of the margin.
     */
    long lent(Bounds bounds) {
        return lending ? bounds.margin() / 2 : 0;
    }

    void update(Standing standing, boolean doubted, Limits limits, long now) {
        Bounds bounds = standing.bounds();
        lending = !limits.askForCollections()
                && standing.depth() == Depth.NONE
                && (lending || shut && standing.resting().age() > IDLE);
        long excess = standing.resting().bytes() - lent(bounds) - bounds.restingLimit();
        long overFor = over.update(excess > 0, now);
        long underFor = under.update(excess <= 0, now);
        if (shut) {
            shut = excess > -bounds.max() / 32 && underFor < SETTLE;
        } else if (excess > 0) {
            // Until then the rule of admission keeps costly requests waiting.
            shut = !doubted && standing.confirmedOver()
                    || !limits.askForCollections() && excess > bounds.stretch()
                    || overFor >= Math.max(UNCONFIRMED, limits.maxWait().toNanos());
        }
    }
}
