package dev.headroom.internal.report;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.checkpoint.Stops;
import dev.headroom.internal.heap.Kind;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.heap.Pressure;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Usage;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The guard's view at one reading.
 *
 * @param direct null if direct buffers are not watched
 */
public record Snapshot(
        State state,
        Reason reason,
        Limiting limiting,
        Limits limits,
        Reading reading,
        MemoryStatus heap,
        LatestCollection latestCollection,
        @Nullable MemoryStatus direct,
        List<Pressure.Level> levels,
        int inFlight,
        int waiting,
        Suspects suspects,
        Offenders.Ranking offenders,
        Asked asked,
        Stops.Totals stops) {

    /** The collections that Headroom has asked for, and how long they took. */
    public record Asked(long count, long nanos) {}

    /** The collection that the estimate of resting memory rests on, and the time of the reading that reported it. */
    public record LatestCollection(GcKind kind, long time) {}

    /** Returns this with the state that applies while there are no readings. */
    public Snapshot blind(Limits current) {
        boolean drill = current.mode() == Mode.DRILL;
        return new Snapshot(
                drill ? State.REFUSING : State.ADMITTING,
                drill ? Reason.DRILL : Reason.NONE,
                Limiting.NONE,
                current,
                reading,
                heap,
                latestCollection,
                direct,
                levels,
                inFlight,
                0,
                Suspects.NONE,
                offenders,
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
