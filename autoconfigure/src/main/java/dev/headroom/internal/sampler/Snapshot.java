package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.checkpoint.Stops;
import dev.headroom.internal.limit.Kind;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.limit.Pressure;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The guard's view at one reading.
 *
 * @param direct absent if direct buffers are not watched
 */
public record Snapshot(
        State state,
        Reason reason,
        Limits limits,
        Reading reading,
        Standing heap,
        Estimate estimate,
        @Nullable Standing direct,
        List<Pressure.Level> levels,
        int inFlight,
        int waiting,
        Culprits culprits,
        Asked asked,
        Stops.Totals stops) {

    /** The collections that the guard has asked for, and how long they took. */
    public record Asked(long count, long nanos) {}

    /** Returns this with the verdict withdrawn, for when readings fail. */
    public Snapshot blind(Limits current) {
        boolean drill = current.mode() == Mode.DRILL;
        return new Snapshot(
                drill ? State.REFUSING : State.ADMITTING,
                drill ? Reason.DRILL : Reason.NONE,
                current,
                reading,
                heap,
                estimate,
                direct,
                levels,
                inFlight,
                0,
                Culprits.NONE,
                asked,
                stops);
    }

    public Optional<Pressure.Level> level(Reason kind) {
        return levels.stream().filter(level -> level.reason() == kind).findAny();
    }

    /** Returns the metaspace, if it is capped and watched. */
    public @Nullable Usage metaspace() {
        return limits.watches(Kind.METASPACE) ? reading.metaspace() : null;
    }
}
