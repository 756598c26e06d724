package dev.headroom.internal.limiter;

import dev.headroom.internal.heap.Demand;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Notes the work that is kept out, for the collection policy and for the operator. The limiter's lock guards the writes. */
final class Shortfalls {

    /** A shorter wait is usually ended by the first collection, and is not worth a change of state. */
    private static final long NOTICEABLE = Duration.ofMillis(250).toNanos();

    /** For this long a refusal is reported in preference to a wait. */
    private static final long REFUSAL_STANDS = Duration.ofSeconds(1).toNanos();

    private Demand demand = Demand.NONE;
    private volatile @Nullable Shortfall latest;

    /** Notes what a collection could do for a waiter. */
    void noteDemand(Waiter waiter, Obstacle obstacle, long waited, boolean refused) {
        boolean measurable = obstacle == Obstacle.SLOW_START && waiter.price().worthMeasuring();
        if (obstacle == Obstacle.HEAP || measurable) {
            demand = demand.withWait(waited, refused);
        } else if (obstacle == Obstacle.DIRECT) {
            demand = demand.withDirect();
        }
    }

    void noteWait(Waiter waiter, Obstacle obstacle, Admission admission, long now) {
        if (obstacle == Obstacle.SLOW_START || now - waiter.since() < NOTICEABLE) {
            return;
        }
        Shortfall previous = latest;
        if (previous == null || now - previous.time() > (previous.refused() ? REFUSAL_STANDS : 0)) {
            latest = admission.shortfall(waiter, obstacle, false, now);
        }
    }

    void noteRefusal(Waiter waiter, Obstacle obstacle, Admission admission, long now) {
        latest = admission.shortfall(waiter, obstacle, true, now);
    }

    /** Returns what the work that was kept out since the previous call needs of a collection. */
    Demand takeDemand() {
        Demand taken = demand;
        demand = Demand.NONE;
        return taken;
    }

    @Nullable
    Shortfall latest() {
        return latest;
    }
}
