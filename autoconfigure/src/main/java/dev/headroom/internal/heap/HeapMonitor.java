package dev.headroom.internal.heap;

import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Decides, from resting memory and the other kinds of pressure, whether there is a shortage and whether to collect. */
public final class HeapMonitor {

    private final List<Pressure> pressures = Pressure.all();
    private final CollectionPolicy collections = new CollectionPolicy();
    private final Evidence evidence = new Evidence();
    private final Gate gate = new Gate();

    /** Returns the state of the heap once {@code resting} has taken the reading in. */
    public HeapState update(Reading reading, long elapsed, Bounds bounds, RestingMemory resting, Limits limits) {
        boolean mayFill = limits.mayCollect() && Container.reachableHeap(reading, limits) >= bounds.max();
        // Where no full collection may be asked for, any collection must do.
        long confirmed = limits.mayCollect() ? resting.confirmed() : resting.measured();
        HeapFigures heap = new HeapFigures(bounds, resting.estimate(), resting.measured(), confirmed, mayFill);
        collections.update(reading, elapsed, heap);

        GcEvent gc = reading.gc().latest();
        evidence.advance(elapsed);
        if (limits.believes(gc)) {
            evidence.measured(gc.live(), bounds);
        }
        boolean measured = evidence.measuredWithin(collections.validity());
        boolean softCacheSuspected = collections.softCacheSuspected(heap);

        List<Pressure.Level> levels = pressures.stream()
                .map(pressure -> pressure.level(reading, heap.estimate(), limits))
                .filter(Objects::nonNull)
                .toList();
        List<Pressure.Level> closing = new ArrayList<>(levels);
        if (mayClose(heap, measured, softCacheSuspected, limits)) {
            closing.add(
                    0,
                    new Pressure.Level(bounds.restingReason(), heap.confirmed(), bounds.restingLimit(), bounds.max()));
        }
        gate.update(closing, elapsed);
        return new HeapState(
                heap,
                measured,
                evidence.shortageWithin(collections.validity()),
                softCacheSuspected,
                gate.reason(),
                gate.closedToCritical(),
                levels);
    }

    /** Whether confirmed resting memory is to be trusted with closing the gate, or with keeping it closed. */
    private boolean mayClose(HeapFigures heap, boolean measured, boolean softCacheSuspected, Limits limits) {
        if (limits.mode() == Mode.OBSERVE) {
            return true;
        }
        if (!limits.mayCollect()) {
            // Only allocation brings on a collection then, so an old figure must let cheap requests in.
            return measured
                    || heap.confirmed() > heap.bounds().limit() + heap.bounds().stretch();
        }
        return !softCacheSuspected || gate.reason() == heap.bounds().restingReason();
    }

    public CollectionPolicy collections() {
        return collections;
    }
}
