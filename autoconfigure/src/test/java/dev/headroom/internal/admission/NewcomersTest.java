package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.admission.Simulation.Crowd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewcomersTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final Crowd crowd = new Crowd(simulation.route("new", Route.LEARNED), 9);

    private void runOnce() {
        simulation.add(1, 0, crowd);
        simulation.run(0.02);
        simulation.stop();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 60})
    void aRouteWhoseFirstRequestFillsACacheIsNotRefusedAfterwards(double pause) {
        crowd.leaves = 550 * MB;
        runOnce();
        simulation.run(pause);

        crowd.leaves = 0;
        simulation.add(20, 1, crowd.holding(MB));
        simulation.run(5);

        assertThat(crowd.refused).isZero();
        assertThat(crowd.served).isGreaterThan(500);
    }

    @Test
    void aRouteThatStartsAfreshIsSafeUnderACrowd() {
        crowd.leaves = 550 * MB;
        runOnce();
        simulation.run(1);

        crowd.leaves = 0;
        simulation.add(200, 1, crowd.holding(20 * MB));
        simulation.run(10);

        assertThat(simulation.heap.overflowed).isFalse();
        assertThat(crowd.served).isGreaterThan(100);
        assertThat(crowd.refused).isPositive();
    }

    @Test
    void aRouteWhoseFirstRequestLetGoKeepsItsCostWhenTheHeapFillsLater() {
        crowd.holds = 550 * MB;
        runOnce();
        simulation.heap.collect(false, 0);
        simulation.run(1);
        simulation.heap.allocate(550 * MB);
        simulation.heap.resting += 550 * MB;
        simulation.run(1);

        simulation.add(1, 0, crowd);
        simulation.run(10);

        assertThat(crowd.served).isOne();
        assertThat(crowd.refused).isPositive();
    }
}
