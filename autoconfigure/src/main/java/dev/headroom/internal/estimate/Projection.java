package dev.headroom.internal.estimate;

import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Carries resting memory forward from a collection. Each source of allocation is taken to leave behind the share that it
 * left before, and a new source all of it. So garbage does not count, yet a leak counts before a collection shows it.
 */
final class Projection {

    private final Map<Object, Source> sources = new IdentityHashMap<>();

    private double base;
    private double growth;

    void allocated(Object origin, double bytes) {
        Source source = sources.computeIfAbsent(origin, key -> new Source());
        source.since += bytes;
        growth += source.left * bytes;
    }

    double base() {
        return base;
    }

    long estimate() {
        return (long) (base + growth);
    }

    /** @param comparable whether the growth since the previous figure says what the sources leave behind */
    void settle(double resting, boolean comparable, long max) {
        double grown = Math.max(0, resting - base);
        // When much was released, what was left behind meanwhile cannot be told.
        boolean telling = comparable && resting > base - max / 8.0;
        double expected = 0;
        for (Source source : sources.values()) {
            expected += source.weight();
        }
        for (Source source : sources.values()) {
            if (telling && source.since >= 1) {
                source.learn(Math.min(1, grown * source.weight() / expected / source.since), max);
            }
            source.since = 0;
        }
        base = resting;
        growth = 0;
    }

    private static final class Source {

        double left = 1;
        double since;
        double seen;

        double weight() {
            return Math.max(left, 0.01) * Math.max(0, since);
        }

        /** Falls by the weight of the evidence, and rises at once where the amount matters. */
        void learn(double share, long max) {
            double history = share > left ? max / 16.0 : Math.min(seen, max);
            left += (share - left) * since / (since + history + max / 100.0);
            seen += since;
        }
    }
}
