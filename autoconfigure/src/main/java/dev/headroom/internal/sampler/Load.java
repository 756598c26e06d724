package dev.headroom.internal.sampler;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What one shape's requests had allocated when a collection may have run, some time between two readings.
 *
 * @param furthest by the one that had allocated most
 * @param least by those that were at work throughout, before the collection
 * @param most by all that were in flight at any time between, as of the later one
 * @param largest the highest single part of what is growing
 * @param growing the part of the least that is that of requests which are still growing
 */
record Load(
        Profile profile, double furthest, double least, double most, double largest, double reserved, double growing) {
    /** Returns what they held at most, by what is known. What they had not reserved must count as resting. */
    double heldAtMost() {
        return Math.min(reserved, profile.holding.share() * most);
    }

    double heldAtLeast() {
        return Math.min(reserved, profile.holding.share() * least);
    }

    static double sum(List<Load> loads, ToDoubleFunction<Load> figure) {
        double sum = 0;
        for (Load load : loads) {
            sum += figure.applyAsDouble(load);
        }
        return sum;
    }
}
