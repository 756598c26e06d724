package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Situations in which what a request allocates misleads about what it holds. */
class CostTest {
    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final SimulatedHeap heap = simulation.heap;

    private void once(Crowd crowd) {
        simulation.add(1, 0, crowd);
        simulation.run(0.02);
        simulation.stop();
        simulation.run(0.2);
    }

    private void measureWhileItRuns() {
        simulation.run(0.05);
        heap.collectSoon();
        simulation.run(5);
    }

    @Test
    void theClassesThatAFirstRequestLoadsAreNotItsRoutesCost() {
        simulation.onPlatformThreads(true);
        once(simulation.learned("products", 5).holding(12 * MB));
        Crowd later = simulation.learned("products", 5).holding(MB / 10);
        simulation.run(2, 1, 0, later);
        assertThat(simulation.cost(later)).isLessThan(MB);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 60})
    void aRouteWhoseFirstRequestFillsACacheIsNotRefusedAfterwards(double pause) {
        once(simulation.learned("new", 9).leaving(550 * MB));
        simulation.run(pause);
        Crowd crowd = simulation.add(20, 1, simulation.learned("new", 9).holding(MB));
        simulation.run(5);
        assertThat(crowd.refused).isZero();
        assertThat(crowd.served).isPositive();
    }

    @Test
    void aRequestThatAllocatesMoreThanTheHeapAndHasRunMayRunAgain() {
        Crowd crowd = simulation.learned("export", 0).growing(720 * MB, 2000 * MB, 200);
        simulation.add(1, 0, crowd.times(5));
        simulation.run(20);
        assertThat(crowd.served).isEqualTo(5);
    }

    @Test
    void aCostlyRouteIsRefusedOnceTheHeapHasFilledSinceItRan() {
        Crowd crowd = simulation.learned("report", 9).holding(550 * MB);
        simulation.onPlatformThreads(true).add(1, 0, crowd.times(2));
        measureWhileItRuns();
        simulation.fill(650 * MB);
        heap.collectSoon();
        simulation.run(1);
        simulation.add(1, 0, crowd);
        simulation.run(10);
        assertThat(crowd.served).isEqualTo(2);
        assertThat(crowd.refused).isPositive();
    }

    @Test
    void aRouteThatItsCostShutsOutIsTriedAgainWithinMinutes() {
        Crowd crowd = simulation.learned("report", 9).holding(500 * MB);
        simulation.onPlatformThreads(true).add(1, 0, crowd.times(2));
        measureWhileItRuns();
        simulation.fill(500 * MB);
        heap.collectSoon();
        simulation.run(1);

        Crowd small = simulation.add(1, 0, simulation.learned("report", 0).thinking(100));
        simulation.run(300);

        assertThat(small.refused).isPositive();
        assertThat(small.served).isPositive();
    }

    @Test
    void aLowPriorityRouteWhoseFirstRequestAllocatedAllTheRoomRunsAgain() {
        Crowd crowd = simulation.learned("report", 9).holding(740 * MB).times(2).thinking(100);
        crowd.priority = Priority.LOW;
        simulation.add(1, 0, crowd);
        simulation.run(5);
        assertThat(crowd.served).isEqualTo(2);
    }

    @Test
    void aRouteThatDropsWhatItAllocatesAndThenWaitsIsNotRefused() {
        Crowd crowd = simulation.learned("parse", 0).holding(20 * MB);
        crowd.lingerSteps = 300;
        simulation.onPlatformThreads(true).add(100, 10, crowd);
        simulation.run(30);
        assertThat(crowd.refused).isZero();
    }

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void asyncRequestsThatWaitForAThreadToEndOnDoNotMakeTheirRouteSeemCheap(int seed) {
        Simulation small = new Simulation(seed, 256 * MB, 35 * MB);
        Crowd crowd = small.learned("async", 10 + 10 * (seed % 4))
                .holding((6 + 2 * (seed % 3)) * MB)
                .after(seed);
        crowd.async = true;
        crowd.lingerSteps = 2 * seed;
        small.add(220, 0, crowd);
        small.run(8);
        assertThat(small.heap.overflowed).isFalse();
        assertThat(crowd.served).isPositive();
    }

    @Test
    void withNoRunningTotalALeakIsStillSeen() {
        heap.totalled = false;
        Crowd crowd = simulation.add(4, 0, simulation.learned("leak", 0).leaving(4 * MB));
        simulation.run(10);
        assertThat(heap.overflowed).isFalse();
        assertThat(crowd.refused).isPositive();
    }

    @Test
    void longPollsAreNotChargedForAStampedeThatComesAfterThem() {
        Crowd polls = simulation.learned("poll", 300);
        polls.async = true;
        simulation.add(200, 1, polls);
        simulation.run(4);
        simulation.add(150, 0, simulation.learned("heavy", 40).holding(32 * MB).after(10));
        simulation.run(8);
        assertThat(heap.overflowed).isFalse();
        assertThat(polls.refused).isZero();
    }

    @Test
    void longPollsAreNotChargedForAListenerThatWasAtWorkBeforeThem() {
        simulation.afterStep = () -> heap.listen(4 * MB);
        simulation.run(0.3);
        Crowd polls = simulation.add(500, 0, simulation.learned("poll", 3000));
        simulation.run(10);
        assertThat(polls.refused).isZero();
        assertThat(simulation.snapshot.inFlight()).isEqualTo(500);
    }

    @Test
    void anUploadThatNeverArrivesGivesUpItsReservation() {
        Crowd uploads = simulation.learned("upload", 10).holding(200 * MB).times(3);
        simulation.onPlatformThreads(true).add(1, 0, uploads);
        simulation.run(1);
        heap.collectSoon();
        simulation.run(0.1);

        simulation.offer(uploads.route);
        assertThat(simulation.limiter.reserved()).isGreaterThan(150 * MB);
        simulation.run(1.3);

        assertThat(simulation.limiter.reserved()).isLessThan(MB);
    }
}
