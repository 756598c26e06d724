package dev.headroom.internal.estimate;

import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Carries resting memory forward from a collection. Each source of allocation is taken to leave behind the share that it
 * left before, and a new source all of it. So garbage does not count, yet a leak counts before a collection shows it.
 */
final class Projection {

    private static final double MOST = 0.5;

    private final double doubt;
    private final Map<Object, Source> sources = new IdentityHashMap<>();

    private double base;
    private double growth;

    /** @param doubt the share of the whole that a new source must allocate harmlessly to be half cleared */
    Projection(double doubt) {
        this.doubt = doubt;
    }

    void allocated(Object origin, double bytes) {
        Source source = sources.computeIfAbsent(origin, key -> new Source());
        source.since += bytes;
        growth += source.left() * bytes;
    }

    /** Returns the share of its allocation that a source is taken to leave behind. */
    double left(Object origin) {
        Source source = sources.get(origin);
        return source == null ? 1 : source.left();
    }

    void forget(Object origin) {
        sources.remove(origin);
    }

    double base() {
        return base;
    }

    long estimate() {
        return (long) (base + growth);
    }

    /**
     * @param comparable whether the growth since the previous figure says what the sources leave behind
     * @param exact whether growth is free of garbage, so that a source that shows much is known to leak
     */
    void settle(double resting, boolean comparable, boolean exact, long max) {
        double grown = Math.max(0, resting - base);
        // When much was released, what was left behind meanwhile cannot be told.
        boolean telling = comparable && resting > base - max / 8.0;
        double expected = 0;
        for (Source source : sources.values()) {
            expected += source.weight();
        }
        for (Source source : sources.values()) {
            if (telling && source.since >= 1) {
                source.learn(Math.min(1, grown * source.weight() / expected / source.since), exact, max);
            }
            source.since = 0;
        }
        base = resting;
        growth = 0;
    }

    private final class Source {

        double since;

        private double share = 1;
        private double seen;
        private double streak;
        private boolean leaked;

        /** A source that leaves most of what it allocates is taken to leave all, since the measure lags. */
        double left() {
            return share > MOST ? 1 : share;
        }

        double weight() {
            return Math.max(share, 0.01) * Math.max(0, since);
        }

        /** Falls by the weight of the evidence, and rises at once where the amount matters. */
        void learn(double sample, boolean exact, long max) {
            // A leak is not forgotten in a spell in which as much was released as was left.
            streak = exact && sample > MOST ? streak + sample * since : 0;
            leaked |= streak > max / 5.0;
            double history = sample > share ? max / 16.0 : leaked ? 8.0 * max : Math.min(seen, max) + doubt * max;
            share += (sample - share) * since / (since + history);
            seen += since;
        }
    }
}
