package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LimitsTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB);
    private final SimulatedHeap heap = simulation.heap;

    private Crowd declared(String name, long megabytes, int steps) {
        return new Crowd(simulation.route(name, megabytes * MB), steps).holding(megabytes * MB);
    }

    private boolean admits(Priority priority) {
        CompletableFuture<Permit> answer = simulation.offer(simulation.route("probe", MB), priority);
        if (answer.cancel(false)) {
            return false;
        }
        try (Permit permit = answer.join()) {
            return permit.granted();
        }
    }

    private void rest(long megabytes) {
        simulation.run(0.2);
        long more = megabytes * MB - heap.resting;
        heap.allocate(Math.max(0, more));
        heap.drop(Math.max(0, -more));
        heap.resting += more;
        heap.collectYoung();
        simulation.run(4);
    }

    @Test
    void cheapRequestsFlowWhileHeavyOnesAreRefused() {
        Crowd heavy = simulation.add(200, 0, simulation.learned("heavy", 40).holding(40 * MB));
        Crowd cheap = simulation.add(10, 0, simulation.learned("cheap", 0));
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

        assertThat(heavy.served).isPositive();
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
        assertThat(simulation.limiter.reserved()).isLessThanOrEqualTo(750 * MB);
    }

    @Test
    void waitersAreBoundedInNumberAndTime() {
        Route route = simulation.route("heavy", 400 * MB);
        List<CompletableFuture<Permit>> answers =
                Stream.generate(() -> simulation.offer(route)).limit(5000).toList();
        assertThat(answers).filteredOn(answer -> !answer.isDone()).hasSize(150);

        simulation.run(30.1);
        assertThat(answers)
                .allMatch(CompletableFuture::isDone)
                .filteredOn(answer -> answer.join().granted())
                .hasSize(1);
    }

    @Test
    void waitersOfUnknownCostAreBoundedToo() {
        Route route = simulation.route("new", Route.LEARNED);
        assertThat(Stream.generate(() -> simulation.offer(route)).limit(4500).toList())
                .filteredOn(answer -> !answer.isDone())
                .hasSize(4000);
    }

    @Test
    void aSoftCacheIsNoPressure() {
        Crowd crowd = simulation.learned("cache", 5);
        crowd.leavesSoftly = 2 * MB;
        simulation.add(10, 0, crowd);
        simulation.run(30);

        assertThat(crowd.refused).isZero();
        assertThat(heap.softAsked).isPositive();
    }

    @Test
    void aClearingThatWasPutOffIsMadeUpFor() {
        heap.compressing = true;
        heap.allocate(800 * MB);
        heap.soft = 800 * MB;
        heap.garbage(1);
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
        Crowd crowd = simulation.add(20, 1, simulation.learned("busy", 10).churning(MB / 4));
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
        simulation.run(1.5);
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
        while (simulation.snapshot.heap().resting() > 850 * MB) {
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
        heap.collectSoon();
        simulation.run(0.2);
        Route route = simulation.route("heavy", 40 * MB);
        simulation.offer(route).join().close();
        simulation.run(0.2);

        assertThat(Stream.generate(() -> simulation.offer(route)).limit(25))
                .allMatch(answer -> answer.getNow(null).granted());
        assertThat(simulation.limiter.counts().wouldRefuse())
                .as("a burst, which a short wait would have absorbed")
                .isZero();

        simulation.run(2);

        assertThat(Stream.generate(() -> simulation.offer(route)).limit(7))
                .allMatch(answer -> answer.getNow(null).granted());
        assertThat(simulation.limiter.counts().wouldRefuse(Reason.RESERVATION)).isEqualTo(7);
        assertThat(simulation.limiter.counts().admitted()).isEqualTo(26);
    }

    @Test
    void observeModeNeitherCollectsNorFillsAndCountsByTheJvmsOwnCollections() {
        simulation.limits = FakeReadings.limits(Mode.OBSERVE, true);

        rest(930);

        assertThat(admits(Priority.NORMAL)).isTrue();
        assertThat(simulation.limiter.counts().wouldRefuse(Reason.HEAP)).isOne();
        assertThat(heap.asked).isZero();
    }

    @Test
    void aLargeHeapThatIsMostlyCacheGetsNoCollectionForAForecast() {
        Simulation large = new Simulation(1, 4096 * MB, 2900 * MB).onPlatformThreads(true);
        Crowd pages = large.add(20, 0, large.learned("pages", 0).growing(2 * MB, 12 * MB, 5));

        // Long before the garbage that young collections promote has really filled it.
        large.run(10);

        assertThat(pages.refused).isZero();
        assertThat(large.heap.asked).isZero();
    }

    @Test
    void aRefusalExpiresWhenReadingsStop() {
        rest(900);
        assertThat(admits(Priority.NORMAL)).isFalse();
        heap.now += TimeUnit.SECONDS.toNanos(35);
        assertThat(admits(Priority.NORMAL))
                .as("the sampler may only have been paused")
                .isFalse();
        heap.now += TimeUnit.SECONDS.toNanos(1);
        assertThat(admits(Priority.NORMAL)).isTrue();
    }

    @Test
    void anAsyncRequestThatTheServerLosesIsReleasedLongAfterItsTimeout() {
        simulation.offer(simulation.route("async", 100 * MB)).join().leaveThread(5_000_000_000L, () -> true);
        simulation.run(10);
        assertThat(simulation.limiter.reserved()).isEqualTo(100 * MB);
        simulation.run(20);
        assertThat(simulation.limiter.reserved()).isZero();
    }
}
