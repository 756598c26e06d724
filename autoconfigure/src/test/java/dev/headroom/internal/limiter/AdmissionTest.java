package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.heap.HeapState;
import dev.headroom.testing.FakeReadings;
import dev.headroom.testing.Heaps;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdmissionTest {

    @ParameterizedTest
    @CsvSource({"840, 840, HEAP", "840, 815, HEAP", "900, 840, HEAP", "840, 100, RESERVATION"})
    void restingMemoryIsBlamedOnlyIfAFullCollectionBearsThatOut(long estimate, long confirmed, Reason expected) {
        HeapState heap =
                new HeapState(Heaps.figures(estimate, confirmed), true, true, false, Reason.NONE, false, List.of());
        Admission admission =
                new Admission(new Capacity(FakeReadings.defaults(), heap, null, 150, 0, 0), new Reservations());
        Routes routes = new Routes();
        Shape shape = routes.shape(routes.named("export", 100 * MB), 0);
        Waiter waiter = new Waiter(
                new Work(shape.route(), 0, Priority.NORMAL), shape, new AllocationMeter(new FakeReadings()), 0, null);

        assertThat(admission.reason(waiter, Obstacle.HEAP)).isEqualTo(expected);
    }
}
