package dev.headroom.internal.cost;

import java.util.OptionalDouble;

/** The last two values of a series. The lesser of them is a figure that one outlier cannot raise. */
final class LastTwo {

    private OptionalDouble latest = OptionalDouble.empty();
    private OptionalDouble lesser = OptionalDouble.empty();

    void add(double value) {
        if (latest.isPresent()) {
            lesser = OptionalDouble.of(Math.min(latest.getAsDouble(), value));
        }
        latest = OptionalDouble.of(value);
    }

    /** Is empty until there are two. */
    OptionalDouble lesser() {
        return lesser;
    }
}
