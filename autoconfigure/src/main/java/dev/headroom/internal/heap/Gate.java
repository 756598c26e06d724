package dev.headroom.internal.heap;

import dev.headroom.Reason;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when all requests are refused, whatever they cost. It closes when a level passes its limit, and opens when the
 * level is clearly under the limit, or has been just under it for a second.
 */
public final class Gate {

    /** After this long just under the limit it opens, so that hysteresis cannot keep a service shut. */
    private static final long SETTLE = Duration.ofSeconds(1).toNanos();

    /** A level is clearly under its limit by this share of the distance from the limit to the maximum. */
    private static final double HYSTERESIS = 0.2;

    private Pressure.@Nullable Level closedBy;
    private long underFor;

    public void update(List<Pressure.Level> levels, long elapsed) {
        for (Pressure.Level level : levels) {
            if (level.value() > level.limit()) {
                closedBy = level;
                underFor = 0;
                return;
            }
        }
        underFor += elapsed;
        Reason reason = reason();
        closedBy = levels.stream()
                .filter(level -> level.reason() == reason && underFor < SETTLE && !isClearlyUnder(level))
                .findAny()
                .orElse(null);
    }

    private static boolean isClearlyUnder(Pressure.Level level) {
        return level.value() <= level.limit() - HYSTERESIS * (level.max() - level.limit());
    }

    /** Returns why it is closed, or {@link Reason#NONE}. */
    public Reason reason() {
        return closedBy == null ? Reason.NONE : closedBy.reason();
    }

    /** Whether the level is over halfway from its limit to the maximum, so that critical requests are refused too. */
    public boolean closedToCritical() {
        return closedBy != null && closedBy.value() > (closedBy.limit() + closedBy.max()) / 2;
    }
}
