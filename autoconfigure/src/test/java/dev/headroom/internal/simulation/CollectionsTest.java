package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.State;
import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** How far a collection or a reading is believed, and when the next is asked for. */
class CollectionsTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB).onPlatformThreads(true);
    private final SimulatedHeap heap = simulation.heap;

    private Crowd provenToHoldLittle() {
        heap.collectSoon();
        simulation.run(0.2);
        Crowd crowd =
                simulation.run(8, 100, 1, simulation.learned("export", 100).churning(MB / 4));
        simulation.stop();
        return crowd;
    }

    @Test
    void whatSmallRequestsProveSaysNothingOfAFarLargerOne() {
        provenToHoldLittle();
        simulation.run(1.5, 1, 0, simulation.learned("export", 0).growing(800 * MB, 0, 400));

        assertThat(simulation.limiter.reserved()).isGreaterThan(heap.held);
    }

    @Test
    void aRouteThatBeginsToHoldWhatItDroppedReservesItAgain() {
        provenToHoldLittle();
        simulation.run(1, 10, 0, simulation.learned("export", 500).holding(25 * MB));
        heap.collectSoon();
        simulation.run(1);

        assertThat(simulation.limiter.reserved()).isGreaterThan(200 * MB);
    }

    @Test
    void aFullCollectionJustBeforeAHugeRequestEndsDoesNotCloseTheService() {
        // After a futile clearing of soft references, nothing else puts a refusal off.
        simulation.fill(900 * MB);
        heap.collectSoon();
        simulation.run(2);
        heap.resting = 100 * MB;
        heap.drop(800 * MB);
        simulation.run(5);
        Set<State> states = EnumSet.noneOf(State.class);
        simulation.afterStep = () -> {
            states.add(simulation.snapshot.state());
            if (heap.held > 0) {
                heap.collectFully();
            }
        };
        Crowd huge = simulation.run(
                2, 1, 0, simulation.learned("export", 50).holding(790 * MB).times(1));

        assertThat(huge.served).isOne();
        assertThat(states).doesNotContain(State.REFUSING);
    }

    @Test
    void whatACacheGainsJustAfterAYoungCollectionIsCounted() {
        simulation.fill(840 * MB);
        heap.collectYoung();
        simulation.fill(880 * MB);
        simulation.run(3);

        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
    }

    @Test
    void whatACacheGainsDuringAConcurrentCollectionIsCounted() {
        simulation.fill(840 * MB);
        heap.cycleNanos = 2 * Simulation.STEP;
        heap.beginMinorCycle();
        simulation.fill(880 * MB);
        simulation.run(3);

        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
    }

    @Test
    void aLongPollIsNotChargedForTimersAndScrapes() {
        simulation.afterStep = () -> heap.garbage(20 << 10);
        Crowd poll = simulation.run(60, 1, 0, simulation.learned("poll", 9000).offThread());

        assertThat(simulation.cost(poll)).isLessThan(MB);
    }

    @Test
    void aLongPollIsNotChargedForTheSamplersOwnWork() {
        simulation.afterStep = () -> {
            heap.garbage(MB / 8);
            heap.count(Thread.currentThread(), MB / 8);
        };
        Crowd poll = simulation.run(5, 1, 0, simulation.learned("poll", 300).offThread());

        assertThat(simulation.cost(poll)).isLessThan(MB);
    }

    @Test
    void reliefShowsSoonThoughClearingSoftReferencesTookLong() {
        heap.clearingNanos = 2 * Simulation.SECOND;
        simulation.fill(900 * MB);
        heap.garbage(1);
        simulation.run(6);
        assertThat(simulation.snapshot.state()).isEqualTo(State.REFUSING);
        heap.drop(800 * MB);
        heap.resting = 100 * MB;
        simulation.run(5);

        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @Test
    void aSlowClearingThatDidNotHelpIsNotRepeatedEachTimeAQueueRefills() {
        heap.clearingNanos = 3 * Simulation.SECOND;
        for (int refill = 0; refill < 3; refill++) {
            simulation.fill(900 * MB);
            heap.collectSoon();
            simulation.run(6);
            heap.drop(800 * MB);
            heap.resting = 100 * MB;
            heap.collectSoon();
            simulation.run(10);
        }

        assertThat(heap.softAsked).isOne();
    }

    @Test
    void aClearingGetsNoCreditForTheFinishedJobsOfAQueue() {
        heap.clearingNanos = 300 * Simulation.MILLISECOND;
        simulation.run(50, 10, 0, jobs().holding(24 * MB));

        assertThat(heap.softAsked).as("at most one in 10 s").isLessThanOrEqualTo(5);
    }

    @Test
    void aQueueThatHasDrainedTakesJobsAgainThoughClearingSoftReferencesTookLong() {
        heap.clearingNanos = 3 * Simulation.SECOND;
        Crowd jobs = simulation.run(10, 10, 0, jobs());
        int served = jobs.served;
        simulation.run(10);

        assertThat(heap.softAsked).isPositive();
        assertThat(jobs.served).isGreaterThan(served + 100);
    }

    @Test
    void aClearingThatBuysLessTimeThanItTakesIsNotRepeated() {
        heap.clearingNanos = 4 * Simulation.SECOND;
        simulation.fill(700 * MB);
        fillSoftCache(2 * MB);

        assertThat(heap.softAsked).isOne();
    }

    @Test
    void aSoftCacheBesideMuchLiveDataIsClearedEachTimeItHasRefilled() {
        simulation.fill(600 * MB);
        Crowd crowd = fillSoftCache(MB);

        assertThat(crowd.refused).isZero();
    }

    @Test
    void aRequestWaitsForASlowConcurrentCollectionThatWillShowRoom() {
        simulation.fill(750 * MB);
        heap.collectSoon();
        simulation.run(5);
        heap.cycleNanos = 6 * Simulation.SECOND;
        heap.resting = 300 * MB;
        heap.drop(450 * MB);
        Crowd crowd = new Crowd(simulation.route("report", 200 * MB), 10).times(1);
        simulation.run(10, 1, 0, crowd);

        assertThat(crowd.longestWait).isGreaterThan(5 * Simulation.SECOND);
        assertThat(crowd.served).isOne();
    }

    private Crowd fillSoftCache(long bytesEach) {
        Crowd crowd = simulation.learned("cache", 5);
        crowd.leavesSoftly = bytesEach;
        return simulation.run(30, 10, 0, crowd);
    }

    private Crowd jobs() {
        return simulation.learned("jobs", 5).leaving(4 * MB).staying(400);
    }

    @Test
    void aForecastIsCheckedBeforeItKeepsOutLightRequestsThoughTheBudgetIsSpent() {
        heap.collectionNanos = 3 * Simulation.SECOND;
        simulation.limits =
                new Limits(Mode.ENFORCE, Amount.ofShare(0.4), null, Amount.ofShare(0.1), null, Set.of(), null, true);
        heap.allocate(450 * MB);
        heap.resting = 550 * MB;
        heap.collectSoon();
        simulation.run(0.2);
        Crowd light = simulation.add(2, 0, simulation.learned("price", 1));
        simulation.afterStep = () -> heap.listen(MB / 8);
        simulation.run(20);

        assertThat(light.refused).isZero();
    }

    @Test
    void aSoftCacheThatFillsQuicklyGetsAllTheClearingsThatItNeeds() {
        heap.collectionNanos = 200 * Simulation.MILLISECOND;
        Crowd crowd = fillSoftCache(2 * MB);

        assertThat(crowd.refused).isZero();
    }

    @Test
    void aRequestThatNoReleaseCanHelpIsRefusedWithoutWaiting() {
        simulation.fill(700 * MB);
        Crowd crowd = new Crowd(simulation.route("report", 400 * MB), 10);
        simulation.run(20, 1, 0, crowd);

        assertThat(crowd.refused).isGreaterThan(20);
    }

    @Test
    void aSamplerThatIsStarvedWhileMuchIsReservedStillHoldsACrowdBack() {
        Route route = simulation.route("heavy", 400 * MB);
        simulation.offer(route);
        simulation.run(0.1);
        heap.now += 5 * Simulation.SECOND;
        CompletableFuture<Permit> second = simulation.offer(route);
        heap.now += Simulation.SECOND;
        simulation.offer(route);
        assertThat(second).isNotDone();
    }
}
