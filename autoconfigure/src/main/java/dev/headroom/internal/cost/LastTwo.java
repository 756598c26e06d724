package dev.headroom.internal.cost;

import java.util.OptionalDouble;

/** The last two values of a series. One outlier can neither raise the lesser of them nor lower the greater. */
final class LastTwo {

    private OptionalDouble latest = OptionalDouble.empty();
    private OptionalDouble previous = OptionalDouble.empty();

    void add(double value) {
        previous = latest;
        latest = OptionalDouble.of(value);
    }

    /** Is empty until there are two. */
    OptionalDouble lesser() {
        if (previous.isEmpty()) {
            return previous;
        }
        return OptionalDouble.of(Math.min(previous.getAsDouble(), latest.getAsDouble()));
    }

    /** @param assumed stands for a value that is still missing */
    double greater(double assumed) {
        return Math.max(previous.orElse(assumed), latest.orElse(assumed));
    }
}
