package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.internal.admission.Simulation.Crowd;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Requests that let go of memory before they end. */
class LettingGoTest {

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void asyncRequestsThatWaitForAThreadToEndOnDoNotMakeTheirRouteSeemCheap(int seed) {
        Simulation simulation = new Simulation(seed, 256 * MB, 35 * MB);
        simulation.heap.threadAllocated = 0;
        Crowd crowd = new Crowd(simulation.route("async", Route.LEARNED), 10 + 10 * (seed % 4))
                .holding((6 + 2 * (seed % 3)) * MB)
                .after(seed);
        crowd.async = true;
        simulation.add(220, 0, crowd);

        simulation.run(8);

        assertThat(simulation.heap.overflowed).isFalse();
        assertThat(crowd.route.heap.price().heldShare()).isGreaterThan(0.9);
        assertThat(crowd.served).isGreaterThan(100);
    }

    @Test
    void asyncRequestsThatAreStillAtWorkProveThatTheyHoldLittleWhileWaitersHaveEveryThread() {
        Simulation simulation = new Simulation(1, 256 * MB, 35 * MB);
        simulation.heap.threadAllocated = 0;
        Crowd crowd = new Crowd(simulation.route("export", Route.LEARNED), 200).churning(MB / 50);
        crowd.async = true;
        simulation.add(250, 0, crowd);
        simulation.run(6);
        int refused = crowd.refused;

        simulation.run(4);

        assertThat(crowd.refused).isEqualTo(refused);
        assertThat(crowd.route.cost(0)).isLessThan(MB);
    }

    @Test
    void oneCollectionThatCatchesRequestsAboutToEndDoesNotLowerRestingMemory() {
        Simulation simulation = new Simulation(1, 1000 * MB, 50 * MB);
        SimulatedHeap heap = simulation.heap;
        simulation.limits = FakeReadings.limits(Mode.ENFORCE, false);
        collect(simulation);
        heap.resting = 300 * MB;
        collect(simulation);
        simulation.add(2, 0, new Crowd(simulation.route("wave", Route.LEARNED), 500).holding(150 * MB));
        simulation.run(1);
        collect(simulation);

        heap.held -= 150 * MB;
        heap.drop(150 * MB);
        collect(simulation);

        assertThat(simulation.snapshot.heap().resting().measured()).isCloseTo(300 * MB, withinPercentage(5));
    }

    private static void collect(Simulation simulation) {
        simulation.heap.collect(false, 0);
        simulation.run(0.1);
    }
}
