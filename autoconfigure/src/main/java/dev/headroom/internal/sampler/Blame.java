package dev.headroom.internal.sampler;

import dev.headroom.internal.limit.Bounds;
import java.util.Collection;

/** Puts the growth of resting memory down to its sources, and names the culprits. */
final class Blame {
    /** The share of the heap below which growth is within the error of a collection. */
    static final double SLIGHT = 1 / 32.0;

    /** A source that retains less than this share of what the worst one does has more likely just run beside it. */
    private static final double ACCOMPLICE = 0.25;

    /** The share of the heap that is close to the limit. */
    private static final double CLOSE = 1 / 8.0;

    private double worst;

    /** @param grown by how much resting memory has changed since the previous call */
    void apportion(double grown, Collection<Leftover> sources, long max) {
        double suspicion = sources.stream().mapToDouble(Leftover::suspicion).sum();
        double retained = sources.stream().mapToDouble(Leftover::retained).sum();
        double lasting = sources.stream().mapToDouble(Leftover::lasting).sum();
        for (Leftover source : sources) {
            // Where much of what it left has been freed, that hides what it has added.
            boolean hidden = grown < -SLIGHT * max && source.retained() > SLIGHT * max;
            source.freed(Math.min(1, Math.max(0, -grown) / Math.max(1, lasting)));
            source.keep(grown < 0 && retained > 0 ? Math.max(0, 1 + grown / retained) : 1);
            double part = Math.max(0, grown) * source.suspicion() / Math.max(1, suspicion);
            source.learn(part, hidden ? Double.POSITIVE_INFINITY : SLIGHT * max);
        }
        worst = sources.stream().mapToDouble(Leftover::retained).max().orElse(0);
    }

    /**
     * A culprit has been seen to leave memory behind, and by now has left more than there is room left.
     *
     * @param loose whether collections may prove nothing until the limit is passed, so that close to it a forecast must do
     */
    void judge(Leftover source, double room, Bounds bounds, boolean loose) {
        long max = bounds.max();
        double left = loose && room < CLOSE * max ? source.retainedByNow() : source.retained();
        source.convict(
                left > Math.max(SLIGHT * max + bounds.drift(), ACCOMPLICE * worst) && source.retainedByNow() > room);
    }
}
