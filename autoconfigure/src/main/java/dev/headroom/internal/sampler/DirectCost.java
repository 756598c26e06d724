package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Terms;

/**
 * What the requests of one shape take of direct memory. Only the pool's growth can be seen, so a shape is charged if it
 * was the only suspect more than once, or has been a suspect as often as any. The rest have just run beside such a one.
 */
final class DirectCost {
    private static final int HABIT = 2;

    private double peak;
    private int suspected;
    private int alone;
    private boolean leading;

    /** Returns how often it has been a suspect. */
    int suspect(double taken, boolean only) {
        peak = Math.max(peak, taken);
        alone += only ? 1 : 0;
        return ++suspected;
    }

    /** @param most how often any shape has been a suspect */
    void rank(int most) {
        leading = suspected >= most;
    }

    void fade(long elapsed) {
        peak *= Times.decay(elapsed, Times.MEMORY);
    }

    /** @param first whether only its first request has run, which may have filled a pool, so that the next runs alone */
    Terms.Charge charge(boolean first) {
        boolean habit = alone >= HABIT || suspected >= HABIT && leading;
        return (habit || first) && peak >= DirectUse.SLIGHT
                ? new Terms.Charge((long) peak, 1, habit && !first, false, (long) peak, first)
                : Terms.Charge.NONE;
    }
}
