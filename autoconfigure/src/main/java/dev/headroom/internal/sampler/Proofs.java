package dev.headroom.internal.sampler;

import java.util.HashSet;
import java.util.Set;

/**
 * Finds out from collections what requests hold. Only the sum of that and resting memory can be measured, so this works
 * with bounds: requests hold no more than they have allocated, so live memory beyond that is sure to rest, and they hold
 * no more than what is live above that.
 */
final class Proofs {
    private final Set<Holding> proven = new HashSet<>();

    /** Half of the least that was ever in use, which the application itself always keeps. */
    private double floor = Double.MAX_VALUE;

    private double sure;
    private long sureAt;
    private int open;

    /** Returns what rests at the least. */
    double sure() {
        return Math.max(floor, sure);
    }

    /** @param trust for how long an exact collection speaks for resting memory */
    void used(long bytes, long now, long trust) {
        floor = Math.min(floor, bytes / 2.0);
        if (sure > 0 && now - sureAt > trust) {
            sure = 0;
            proven.clear();
        }
    }

    /**
     * Returns whether it has lowered a share by much.
     *
     * @param resting what was thought to rest
     * @param doubt is added to what requests seem to hold, so that concurrency grows in steps that can be checked
     */
    boolean learn(Timeline.Moment moment, boolean exact, double resting, double doubt, long now) {
        double gone = Attribution.PER_OPEN * (open - moment.open());
        if (gone > doubt) {
            sure = Math.max(0, sure - gone);
            open = moment.open();
        }
        if (moment.live() < sure - doubt) {
            proven.forEach(Holding::forget);
            proven.clear();
            sure = 0;
        }
        double rests = moment.live()
                - Load.sum(
                        moment.loads(), load -> load.profile().holding.rounding.factor() * load.most());
        if (exact && !moment.stale() && rests > sure - doubt) {
            sure = rests;
            sureAt = now;
            open = moment.open();
        }
        double before = Load.sum(moment.loads(), Load::heldAtMost);
        for (Load load : moment.loads()) {
            if (load.least() > doubt) {
                Holding holding = load.profile().holding;
                double part = Math.min(1, load.heldAtMost() / Math.max(1, before));
                if (exact) {
                    holding.atLeast(part * (moment.live() - resting), load);
                }
                // Which shape holds what cannot be seen, so each may hold all of it.
                double held = Math.max(0, moment.live() - sure()) + part * doubt;
                holding.atMost(held, load, load.profile().size.peak());
                if (sure > floor) {
                    proven.add(holding);
                }
            }
        }
        return Load.sum(moment.loads(), Load::heldAtMost) < before - doubt;
    }
}
