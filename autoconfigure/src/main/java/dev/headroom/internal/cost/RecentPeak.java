package dev.headroom.internal.cost;

/** The highest value of the last two rounds and of the one under way. */
final class RecentPeak {

    private double current;
    private double previous;
    private double beforePrevious;

    void add(double value) {
        current = Math.max(current, value);
    }

    /** Lowers the value of the round under way. */
    void lowerTo(double value) {
        current = Math.min(current, value);
    }

    void endRound() {
        beforePrevious = previous;
        previous = current;
        current = 0;
    }

    double peak() {
        return Math.max(current, Math.max(previous, beforePrevious));
    }
}
