package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.admission.Simulation.Crowd;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.stream.Stream;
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
    void aDeadWaveThatAConcurrentCollectionLeftDoesNotProveThatTheNextHoldsNothing() {
        heap.concurrent = true;
        heap.resting = 500 * MB;
        heap.collect(false, 0);
        simulation.run(0.1);
        // Each collection leaves as much as the first, though more and more of that is held.
        simulation.afterStep = () -> heap.resting = 500 * MB - heap.held;
        Crowd crowd = learned("wave", 40).holding(20 * MB);
        simulation.add(16, 0.4, crowd);
        for (int i = 0; i < 20; i++) {
            simulation.run(0.1);
            heap.collect(false, 0);
        }
        simulation.stop();
        assertThat(crowd.route.cost(0)).isLessThan(12 * MB);

        simulation.afterStep = () -> {};
        heap.resting = 100 * MB;
        heap.collect(false, 0);
        simulation.run(0.1);
        simulation.add(200, 0, crowd);
        simulation.run(3);

        assertThat(heap.overflowed).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, true", "-1, false"})
    void aBorneOutCostMayPassTheLimitExceptOnVirtualThreads(long threadAllocated, boolean passes) {
        heap.threadAllocated = threadAllocated;
        Crowd crowd = simulation.add(200, 0, learned("crowd", 40).holding(20 * MB));
        simulation.run(5);
        int[] most = {0};
        simulation.afterStep = () -> most[0] = Math.max(most[0], crowd.route.inFlight.get());

        simulation.run(2);

        assertThat(most[0]).isGreaterThan(30);
        assertThat(100 + 20 * most[0] > 850).isEqualTo(passes);
    }

    @Test
    void withNoRunningTotalALeakIsSeenThoughTheFirstRequestMadeItsRouteSeemCostly() {
        heap.totalled = false;
        Crowd crowd = learned("leak", 0);
        crowd.leaves = 60 * MB;
        simulation.add(1, 0, crowd);
        simulation.run(0.02);
        crowd.leaves = 4 * MB;
        simulation.add(3, 0, crowd);
        simulation.afterStep = () -> heap.collect(false, 0);

        simulation.run(5);

        assertThat(heap.overflowed).isFalse();
        assertThat(crowd.refused).isPositive();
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
    @CsvSource({"1, false", "20, true"})
    void aBusyRouteThatTurnsCostlyIsRepricedBeforeTheNextReadingButNotForOneOutlier(int costly, boolean repriced) {
        Route route = surge(costly);

        assertThat(route.cost(0) >= 10 * MB).isEqualTo(repriced);
    }

    @Test
    void longPollsAreNotChargedForAStampedeThatComesAfterThem() {
        Crowd polls = simulation.add(200, 1, learned("poll", 300));
        // The classes that the first ones load.
        heap.garbage(20 * MB);
        simulation.run(4);

        simulation.add(150, 0, learned("heavy", 40).holding(32 * MB).after(10));
        simulation.run(8);

        assertThat(heap.overflowed).isFalse();
        assertThat(polls.refused).isZero();
    }

    @Test
    void aSurgeEndsEvenIfNoRequestFollows() {
        Route route = surge(20);

        simulation.run(0.1);

        assertThat(route.surge.cost()).isZero();
    }

    /** Ends a busy spell of cheap requests with twenty, of which some allocate 10 MB. */
    private Route surge(int costly) {
        heap.threadAllocated = 0;
        Route route = learned("busy", 0).route;
        List<Ticket> busy = Stream.generate(() -> simulation.admission.offer(route, Priority.NORMAL, 0))
                .limit(50)
                .toList();
        simulation.run(2.1);
        busy.subList(0, 10).forEach(Ticket::close);
        // There is only one thread, so two requests must end before it allocates, or they would seem costly too.
        for (int i = -2; i < 20; i++) {
            Ticket ticket = simulation.admission.offer(route, Priority.NORMAL, 0);
            heap.threadAllocated += i >= 0 && i < costly ? 10 * MB : 0;
            ticket.close();
        }
        busy.forEach(Ticket::close);
        return route;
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
