package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Resting memory that may still turn out to be garbage is reason to wait, and not to refuse. */
class UnconfirmedRestingTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final SimulatedHeap heap = simulation.heap;

    @ParameterizedTest
    @CsvSource({"false, true", "true, false"})
    void theFirstCollectionOverTheLimitRefusesUnlessItIsConcurrent(boolean concurrent, boolean refuses) {
        heap.concurrent = concurrent;
        heap.collect(false, 0);
        simulation.run(0.1);
        heap.allocate(800 * MB);
        heap.resting = 900 * MB;

        heap.collect(true, 0);
        simulation.run(0.01);
        assertThat(simulation.snapshot.reason() != Reason.NONE).isEqualTo(refuses);

        simulation.run(1);
        assertThat(simulation.snapshot.reason()).isNotEqualTo(Reason.NONE);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "300, false"})
    void aLastingQueueGivesUpEarlyUnlessTheRoomMayBeFarLarger(long projected, boolean early) {
        heap.collect(false, 0);
        simulation.run(0.1);
        heap.collecting = false;
        heap.garbage(projected * MB);
        simulation.run(0.1);
        Route route = simulation.route("declared", 100 * MB);
        IntStream.range(0, 9).forEach(i -> offer(route));
        simulation.run(1.9);
        List<Ticket> late = List.of(offer(route), offer(route));

        simulation.run(0.7);

        assertThat(late.get(0).decided()).isFalse();
        assertThat(late.get(1).decided()).isEqualTo(early);
    }

    private Ticket offer(Route route) {
        return simulation.admission.offer(route, Priority.NORMAL, 0);
    }
}
