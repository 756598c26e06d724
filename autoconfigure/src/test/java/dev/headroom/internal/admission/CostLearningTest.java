package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.admission.Simulation.Crowd;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostLearningTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final SimulatedHeap heap = simulation.heap;

    private Crowd learned(String name, int steps) {
        return new Crowd(simulation.route(name, Route.LEARNED), steps);
    }

    @Test
    void costRisesWithinAFewRequestsAndFallsOverMany() {
        Crowd crowd = simulation.add(1, 0, learned("changing", 9).holding(MB));
        simulation.run(3);
        crowd.holds = 40 * MB;
        simulation.run(0.45);
        assertThat(crowd.route.cost(0)).isGreaterThan(30 * MB);

        simulation.run(3);
        crowd.holds = MB;
        simulation.run(0.45);
        assertThat(crowd.route.cost(0)).isGreaterThan(20 * MB);
        simulation.run(120);
        assertThat(crowd.route.cost(0)).isLessThan(2 * MB);
    }

    @Test
    void oneCollectionAtTheEndOfAWaveDoesNotLowerItsCost() {
        simulation.limits = FakeReadings.limits(Mode.ENFORCE, false);
        heap.collect(false, 0);
        simulation.run(0.2);
        Crowd crowd = learned("wave", 20).holding(150 * MB);
        crowd.lingerSteps = 10;
        simulation.add(2, 0, crowd);
        simulation.run(0.22);

        heap.collect(false, 0);
        simulation.run(0.12);

        assertThat(crowd.route.cost(0)).isCloseTo(150 * MB, withinPercentage(5));
    }

    @Test
    void aRouteThatDropsWhatItAllocatesAndThenWaitsComesToCostLittle() {
        Crowd crowd = learned("parse", 0).holding(20 * MB);
        crowd.lingerSteps = 300;
        simulation.add(100, 10, crowd);

        simulation.run(30);

        assertThat(crowd.refused).isZero();
        assertThat(crowd.route.cost(0)).isLessThan(7 * MB);
    }

    @Test
    void arraysThatTakeTwiceTheirSizeCostTwiceTheirSize() {
        heap.rounding = 2;
        heap.collect(false, 0);
        simulation.run(0.1);
        Crowd crowd = simulation.add(200, 0, learned("rounded", 40).holding(12 * MB));

        simulation.run(10);

        assertThat(heap.overflowed).isFalse();
        assertThat(crowd.route.cost(0)).isGreaterThan(11 * MB);
    }

    @ParameterizedTest
    @CsvSource({"1, 100", "100, 4"})
    void aBusyRouteThatTurnsCostlyIsStoppedBeforeTheNextReadingButNotForOneOutlier(int costly, int expected) {
        heap.threadAllocated = 0;
        Route route = learned("busy", 0).route;
        simulation.add(150, 1, new Crowd(route, 100));
        simulation.run(3);

        // The simulation has one thread, so the last requests before the change must be over.
        simulation.admission.offer(route, Priority.NORMAL, 0).close();
        simulation.admission.offer(route, Priority.NORMAL, 0).close();

        int admitted = 0;
        for (int i = 0; i < 100; i++) {
            try (Ticket ticket = simulation.admission.offer(route, Priority.NORMAL, 0)) {
                heap.threadAllocated += ticket.granted() && i < costly ? 500 * MB : 0;
                admitted += ticket.granted() ? 1 : 0;
            }
        }

        assertThat(admitted).isEqualTo(expected);
    }

    @Test
    void aSlowRouteThatHasNeverFinishedIsDelayedButNotRefused() {
        Crowd polls = simulation.add(500, 0, learned("poll", 3000));
        simulation.run(2.1);

        assertThat(polls.refused).isZero();
        assertThat(simulation.snapshot.inFlight()).isEqualTo(500);
    }

    @Test
    void aBodyThatIsHeldIsPricedByItsLengthAndAMereClaimLapses() {
        Crowd uploads = learned("upload", 10).holding(20 * MB);
        uploads.bodyLength = 20 * MB;
        simulation.add(1, 0, uploads);
        simulation.run(1);
        simulation.stop();
        simulation.run(0.01);

        Ticket claim = simulation.admission.offer(uploads.route, Priority.NORMAL, 600 * MB);
        assertThat(simulation.admission.reserved()).isCloseTo(600 * MB, withinPercentage(5));
        simulation.run(0.6);
        assertThat(claim.granted()).isTrue();
        assertThat(simulation.admission.reserved()).isLessThan(MB);
        assertThat(simulation
                        .admission
                        .offer(uploads.route, Priority.NORMAL, Long.MAX_VALUE)
                        .reason())
                .isEqualTo(Reason.RESERVATION);
    }

    @Test
    void aStreamedBodyLargerThanTheHeapIsAdmitted() {
        Crowd uploads = learned("stream", 10).holding(MB / 8);
        uploads.bodyLength = MB;
        simulation.add(1, 0, uploads);
        simulation.run(1);

        assertThat(simulation
                        .admission
                        .offer(uploads.route, Priority.NORMAL, 50_000 * MB)
                        .granted())
                .isTrue();
    }
}
