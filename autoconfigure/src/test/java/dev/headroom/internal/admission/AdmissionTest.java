package dev.headroom.internal.admission;

import static dev.headroom.internal.admission.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.admission.Simulation.Crowd;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdmissionTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final SimulatedHeap heap = simulation.heap;

    private Crowd declared(String name, long megabytes, int steps) {
        return new Crowd(simulation.route(name, megabytes * MB), steps).holding(megabytes * MB);
    }

    private Crowd learned(String name, int steps) {
        return new Crowd(simulation.route(name, Route.LEARNED), steps);
    }

    private boolean admits(Priority priority) {
        try (Ticket ticket = simulation.admission.offer(simulation.route("probe", MB), priority, 0)) {
            return ticket.granted();
        }
    }

    private void rest(long megabytes) {
        long more = megabytes * MB - heap.resting;
        heap.allocate(Math.max(0, more));
        heap.drop(Math.max(0, -more));
        heap.resting += more;
        simulation.run(4);
    }

    @Test
    void cheapRequestsFlowWhileHeavyOnesAreRefused() {
        Crowd heavy = simulation.add(200, 0, learned("heavy", 40).holding(40 * MB));
        Crowd cheap = simulation.add(10, 0, learned("cheap", 0));
        simulation.run(10);

        assertThat(heavy.refused).isPositive();
        assertThat(cheap.refused).isLessThan(cheap.served / 100);
        assertThat(simulation.snapshot.state()).isEqualTo(State.LIMITING);
        assertThat(simulation.snapshot.reason()).isEqualTo(Reason.RESERVATION);
    }

    @Test
    void lightRequestsDoNotStarveAHeavyRoute() {
        simulation.add(200, 0, declared("light", 10, 30));
        simulation.run(5);
        Crowd heavy = simulation.add(1, 0, declared("heavy", 500, 10));
        simulation.run(10);

        assertThat(heavy.served).isGreaterThanOrEqualTo(3);
    }

    @Test
    void lowPriorityGoesFirstAndCriticalLast() {
        rest(800);
        assertThat(List.of(admits(Priority.LOW), admits(Priority.CRITICAL))).containsExactly(false, true);
        simulation.run(3);
        assertThat(admits(Priority.NORMAL)).isTrue();
        rest(880);
        assertThat(List.of(admits(Priority.NORMAL), admits(Priority.CRITICAL))).containsExactly(false, true);
        rest(950);
        assertThat(admits(Priority.CRITICAL)).isFalse();
    }

    @Test
    void anEstimateThatCanNeverFitGetsATrial() {
        Crowd crowd = simulation.add(3, 0, new Crowd(simulation.route("overstated", 990 * MB), 10));
        simulation.run(30);

        assertThat(crowd.served).isPositive();
        assertThat(simulation.admission.reserved()).isLessThanOrEqualTo(750 * MB);
    }

    @Test
    void waitersAreBoundedInNumberAndTime() {
        Route route = simulation.route("heavy", 400 * MB);
        List<Ticket> tickets = Stream.generate(() -> simulation.admission.offer(route, Priority.NORMAL, 0))
                .limit(5000)
                .toList();
        assertThat(tickets).filteredOn(ticket -> !ticket.decided()).hasSize(100);

        simulation.run(2.05);
        assertThat(tickets)
                .allMatch(Ticket::decided)
                .filteredOn(Ticket::granted)
                .hasSize(1);
    }

    @Test
    void waitersOfUnknownCostAreBoundedToo() {
        Route route = simulation.route("new", Route.LEARNED);
        IntStream.range(0, 10_000).forEach(i -> simulation.admission.offer(route, Priority.NORMAL, 0));

        assertThat(simulation.admission.waitingRoom.size()).isEqualTo(4000);
    }

    @Test
    void aSoftCacheIsNoPressure() {
        Crowd crowd = learned("cache", 5);
        crowd.leavesSoftly = 2 * MB;
        simulation.add(10, 0, crowd);
        simulation.run(30);

        assertThat(crowd.refused).isZero();
        assertThat(heap.softAsked).isPositive();
    }

    @Test
    void aClearingThatWasPutOffIsMadeUpFor() {
        heap.compressing = true;
        heap.soft = 900 * MB;
        simulation.run(10);
        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
        assertThat(heap.softAsked).isBetween(2, 20);

        heap.compressing = false;
        simulation.run(2);
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void reliefIsSeenWhileClearingIsPutOff() {
        heap.compressing = true;
        rest(900);
        simulation.run(30);
        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);

        rest(100);
        simulation.run(5);
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void whileNinetyPercentStaysLiveCollectionsBackOffAndFillerIsRare() {
        heap.collectionNanos = 400_000_000;
        rest(900);
        simulation.run(300);

        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
        assertThat(heap.askedNanos).isLessThan(heap.now / 20);
        assertThat(heap.softAsked).isBetween(1, 3);
    }

    @Test
    void aMostlyEmptyHeapGetsNoCollectionAndNoFiller() {
        Crowd crowd = simulation.add(20, 1, learned("busy", 10).churning(MB / 4));
        simulation.run(60);

        assertThat(crowd.refused).isZero();
        assertThat(heap.asked).isZero();
    }

    @Test
    void withCollectionsSwitchedOffNoneIsAskedForAndTheGateStillReopens() {
        simulation.limits = FakeReadings.limits(Mode.ENFORCE, false);
        heap.allocate(770 * MB);
        heap.resting = 870 * MB;
        heap.garbage(100 * MB);
        heap.garbage(40 * MB);
        simulation.run(2.5);
        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);

        heap.drop(770 * MB);
        heap.resting = 100 * MB;
        simulation.run(5);
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
        assertThat(heap.asked).isZero();
    }

    @Test
    void theGateStaysShutJustUnderTheLimitButNotForGood() {
        rest(880);
        heap.drop(40 * MB);
        heap.resting = 840 * MB;
        while (simulation.snapshot.heap().resting().bytes() > 850 * MB) {
            simulation.run(0.01);
        }
        simulation.run(0.5);
        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
        simulation.run(1);
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void observeModeCountsAndNeitherRefusesNorDelays() {
        simulation.limits = FakeReadings.limits(Mode.OBSERVE, true);
        simulation.run(0.01);
        Route route = simulation.route("heavy", 40 * MB);

        assertThat(Stream.generate(() -> simulation.admission.offer(route, Priority.NORMAL, 0))
                        .limit(25))
                .allMatch(Ticket::granted);
        assertThat(simulation.admission.counts().wouldRefuse(Reason.RESERVATION))
                .isEqualTo(7);
        assertThat(simulation.admission.counts().admitted()).isEqualTo(18);
    }

    @Test
    void aRefusalExpiresWhenReadingsStop() {
        rest(900);
        assertThat(admits(Priority.NORMAL)).isFalse();
        heap.now += TimeUnit.SECONDS.toNanos(5);
        assertThat(admits(Priority.NORMAL))
                .as("the sampler may only have been paused")
                .isFalse();
        heap.now += TimeUnit.SECONDS.toNanos(1);
        assertThat(admits(Priority.NORMAL)).isTrue();
    }

    @Test
    void anAsyncRequestThatTheServerLosesIsReleasedLongAfterItsTimeout() {
        simulation
                .admission
                .offer(simulation.route("async", 100 * MB), Priority.NORMAL, 0)
                .leaveThread(5_000_000_000L, () -> true);
        simulation.run(10);
        assertThat(simulation.admission.reserved()).isEqualTo(100 * MB);
        simulation.run(20);
        assertThat(simulation.admission.reserved()).isZero();
    }

    @Test
    void theRouteTableIsBounded() {
        IntStream.range(0, 100_000).forEach(i -> simulation.route("route" + i, Route.LEARNED));

        assertThat(simulation.admission.routes().all().count()).isLessThan(Routes.MOST + 10);
    }
}
