package dev.headroom.testing;

import static dev.headroom.testing.FakeReadings.MB;

import dev.headroom.Reason;
import dev.headroom.internal.cost.LeakProbation;
import dev.headroom.internal.cost.Price;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.HeapFigures;
import dev.headroom.internal.heap.HeapState;
import dev.headroom.internal.limiter.Capacity;
import java.util.List;

/** Figures for tests of one rule. Sizes are given in megabytes, on a heap of 1,000 with a limit of 850. */
public final class Heaps {

    public static final Bounds BOUNDS = Heap.bounds(new FakeReadings().read(), FakeReadings.defaults());

    private Heaps() {}

    public static HeapFigures figures(long estimate, long confirmed) {
        return new HeapFigures(BOUNDS, estimate * MB, confirmed * MB, confirmed * MB, false);
    }

    /** @param shortage whether a full collection has lately found more than half of the limit in use */
    public static Capacity capacity(long resting, boolean shortage, long time) {
        HeapState heap = new HeapState(figures(resting, resting), true, shortage, false, Reason.NONE, false, List.of());
        return new Capacity(FakeReadings.defaults(), heap, null, 150, 0, time);
    }

    /** Returns the price of requests that a collection has seen to hold so much. */
    public static Price measured(double megabytes) {
        long bytes = (long) (megabytes * MB);
        return new Price(
                bytes, bytes, bytes, bytes, bytes, bytes, LeakProbation.Phase.CLEARED, 1000, 0, false, false, 0);
    }
}
