package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.State;
import dev.headroom.internal.report.Sentences;
import dev.headroom.internal.stack.RiskLog;
import dev.headroom.internal.stack.Stacks;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an operator is told of who has taken the memory. */
class SuspectsTest {

    private final Simulation simulation = new Simulation(1, 256 * MB, 30 * MB).onPlatformThreads(true);

    SuspectsTest() {
        simulation.add(2, 0, simulation.learned("GET /products", 5).holding(3 * MB));
        simulation.run(3);
    }

    @Test
    void theRouteThatLeftMostBehindLeadsAndIsNamedUntilThatIsFreed() {
        simulation.add(4, 0, simulation.learned("POST /baskets", 5).leaving(MB));
        simulation.run(10);

        assertThat(simulation.routes().get(0).route()).isEqualTo("POST /baskets");
        assertThat(simulation.routes().get(0).retained())
                .isBetween((simulation.heap.resting - 30 * MB) * 2 / 3, simulation.heap.resting - 20 * MB);
        assertThat(Sentences.state(simulation.snapshot)).containsPattern("POST /baskets has left about 1\\d\\d MB");

        simulation.stop();
        simulation.heap.drop(simulation.heap.resting - 30 * MB);
        simulation.heap.resting = 30 * MB;
        simulation.add(2, 0, simulation.learned("GET /products", 5).holding(3 * MB));
        simulation.run(5);
        simulation.heap.collectSoon();
        simulation.run(0.1);

        assertThat(simulation.routes()).allMatch(route -> route.retained() < 10 * MB);
    }

    @Test
    void aFastLeakJustAfterAFullCollectionIsRefusedAlone() {
        simulation.heap.collectSoon();
        Crowd light = simulation.add(2, 0, simulation.learned("GET /price", 1));
        Crowd leak = simulation.add(1, 0, simulation.learned("POST /baskets", 0).leaving(MB));
        simulation.run(8);

        assertThat(leak.refused).isPositive();
        assertThat(light.refused).isZero();
    }

    @Test
    void growthThatNoRouteCausedIsSaidToBeUnexplained() {
        simulation.afterStep = () -> {
            if (simulation.heap.resting < 230 * MB) {
                simulation.heap.allocate(MB);
                simulation.heap.resting += MB;
            }
        };
        simulation.run(10);

        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
        assertThat(Sentences.state(simulation.snapshot)).contains("No route explains the growth.");
    }

    @Test
    void aCrowdIsNamedByWhatItHasReserved() {
        simulation.add(200, 0, simulation.learned("GET /report", 40).holding(16 * MB));
        simulation.run(10);

        assertThat(Sentences.state(simulation.snapshot)).contains("GET /report has reserved");
    }

    @Test
    void aPausedRequestMakesTheStateLimiting() {
        simulation.stop();
        simulation.checkpoints.enable(new Stacks(List.of(getClass().getPackageName())), new RiskLog(false), () -> -1);
        GrowingRequest runaway = new GrowingRequest(simulation, 5000 * MB, 2 * MB);
        simulation.afterStep = runaway::step;
        for (int i = 0; i < 3000 && !runaway.ended(); i++) {
            simulation.run(0.01);
        }

        assertThat(runaway.everPaused).isTrue();
        assertThat(simulation.snapshot.state()).isEqualTo(State.LIMITING);
        assertThat(Sentences.state(simulation.snapshot)).startsWith("Pausing work that outgrows the heap");
    }
}
