package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.State;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Requests that grow for seconds and share the processors, as those of real libraries do, beside a cheap route. */
@ParameterizedClass(name = "seed {0}, platform threads {1}")
@MethodSource("runs")
class SlowGrowthTest {
    private final Simulation simulation;
    private Crowd browse;

    SlowGrowthTest(int seed, boolean platform) {
        simulation = new Simulation(seed, 256 * MB, (50 + 5 * seed) * MB).onPlatformThreads(platform);
    }

    static Stream<Arguments> runs() {
        return Stream.of(Arguments.of(0, true), Arguments.of(1, false), Arguments.of(2, false), Arguments.of(3, true));
    }

    @BeforeEach
    void browse() {
        browse = simulation.add(
                3, 0.1, simulation.learned("browse", 0).churning(MB / 16).thinking(10));
    }

    @AfterEach
    void nothingOverflowedAndTheCheapRouteWasServed() {
        assertThat(simulation.heap.overflowed).as("overflowed").isFalse();
        assertThat(browse.refused).as("refusals of the cheap route").isZero();
    }

    private Crowd export(long megabytes) {
        return simulation.learned("export", 0).growing(megabytes * MB, 3 * megabytes * MB, (int) (4 * megabytes));
    }

    @Test
    void aCrowdOnAColdRouteIsLetInAsItsFirstRequestShowsItsSize() {
        Crowd exports = simulation.add(30, 0, export(42).after(50));
        simulation.run(20);
        assertThat(exports.served).isPositive();
    }

    @Test
    void fourClicksOnAnExportThatFitsOnceRunOneAtATime() {
        Crowd exports = simulation.add(4, 2, export(112).times(1));
        simulation.run(25);
        assertThat(exports.served).isPositive();
    }

    @Test
    void fourClicksWaitForAnExportThatStillHoldsLittleAfterFiveSeconds() {
        Crowd slow = simulation.learned("export", 0).growing(100 * MB, 700 * MB, 6000);
        Crowd exports = simulation.add(4, 2, slow.times(1));
        simulation.run(150);
        assertThat(exports.served).isPositive();
    }

    @Test
    void slowDownloadsThatHoldNothingDoNotWaitForTheFirstToEnd() {
        Crowd slow = simulation.learned("download", 2500).churning(MB / 8);
        Crowd downloads = simulation.add(4, 2, slow.times(1));
        simulation.run(35);
        assertThat(downloads.served).isEqualTo(4);
        assertThat(downloads.longestWait).isLessThan(10 * Simulation.SECOND);
    }

    @Test
    void aQueueThatWouldTakeTheServersThreadsDoesNotWaitForASlowExportToEnd() {
        Crowd slow = simulation.learned("export", 0).growing(40 * MB, 280 * MB, 2500);
        simulation.add(1, 0, slow.times(1));
        simulation.run(0.5);
        Crowd pages = simulation.arriving(50, 20, simulation.learned("export", 1));
        simulation.run(30);
        assertThat(pages.served).isEqualTo(1000);
        assertThat(pages.longestWait).isLessThan(10 * Simulation.SECOND);
    }

    @Test
    void fourClicksOnARouteThatWasCheapForLongAreSeenToOutgrowIt() {
        simulation.add(1, 0, export(1).times(50));
        simulation.run(5);
        // The second looks like any cheap request, and is let in. The others wait.
        Crowd exports = simulation.add(4, 2, export(80).times(1));
        simulation.run(25);
        assertThat(exports.served).isPositive();
    }

    @Test
    void aFewSlowExportsWaitForEachOtherAndNoneIsRefused() {
        Crowd exports = simulation.add(3, 0, export(42).after(100));
        simulation.run(30);
        assertThat(exports.refused).isZero();
    }

    @Test
    void aCrowdOfCostlyRequestsOnARouteThatWasCheapIsMetByAFewAtATime() {
        simulation.add(2, 0, simulation.learned("export", 0).churning(MB / 16).thinking(2));
        simulation.run(20);
        Crowd exports = simulation.add(30, 0, export(42).after(20));
        simulation.run(15);
        assertThat(exports.served).isPositive();
    }

    @Test
    void aCrowdThatReturnsAfterThousandsOfCheapAnswersIsMetByAFewAtATime() {
        simulation.add(1, 0, export(42).times(3));
        simulation.run(7);
        Crowd unchanged = simulation.add(12, 0, simulation.learned("export", 0).times(200));
        simulation.run(20);
        simulation.add(12, 0, export(42).after(20));
        simulation.run(10);
        assertThat(unchanged.served).isEqualTo(2400);
    }

    @Test
    void smallRequestsThatWaitForADatabasePassAfterABriefWaitThoughTheirShapeHasAHighPeak() {
        simulation.add(1, 0, export(112).times(1));
        simulation.run(8);
        Crowd pages = simulation.add(30, 3, simulation.learned("export", 5).holding(MB / 2));
        simulation.run(13);
        assertThat(pages.refused).isZero();
        assertThat(pages.served).isPositive();
    }

    @Test
    void anotherShapeOfTheSameRouteIsNotChargedThePeak() {
        simulation.add(1, 0, export(112).times(1).shaped(1));
        simulation.run(8);
        Crowd pages = simulation.add(
                30, 1, simulation.learned("export", 5).holding(MB / 2).shaped(2));
        simulation.run(11);
        assertThat(pages.served).isPositive();
    }

    @Test
    void aFewSlowExportsThatFitOnlyInTurnAreAllServed() {
        Crowd few = simulation.add(6, 0, export(90).times(1));

        simulation.run(40);

        assertThat(few.served).isEqualTo(6);
    }

    @Test
    void aCrowdWithADistinctShapeEachGetsNoSlowStartEach() {
        for (int shape = 1; shape <= 30; shape++) {
            simulation.add(1, 0, export(42).after(20).shaped(shape));
        }
        simulation.run(30);
        assertThat(simulation.limiter.counts().admitted() - browse.served).isPositive();
    }

    @Test
    void workBehindAnEventStreamIsReservedUntilItStopsGrowing() {
        Crowd streams = export(42).after(10);
        streams.async = true;
        streams.detached = true;
        simulation.add(20, 0, streams);
        simulation.run(20);
        assertThat(streams.served).isPositive();
    }

    @Test
    void whatAThreadAllocatesBehindAnEventStreamIsChargedToItsRoute() {
        Crowd streams = export(42);
        simulation.offer(streams.route).join().detach();
        simulation.afterStep = () -> simulation.heap.listen(MB / 2);
        simulation.run(1);

        assertThat(simulation.cost(streams)).isGreaterThan(10 * MB);
    }

    @Test
    void aLeakThatIsSpreadOverShapesIsRefusedInAllOfThem() {
        for (int shape = 1; shape <= 3; shape++) {
            Crowd bots = simulation.learned("bots", 0).growing(0, 2 * MB, 2).leaving(MB / 2);
            simulation.add(shape == 1 ? 10 : 1, 0, bots.shaped(shape));
        }

        simulation.run(40);

        assertThat(simulation.snapshot.state()).isEqualTo(State.LIMITING);
    }

    @Test
    void aRouteThatLeavesMemoryBehindIsRefusedBeforeTheOthers() {
        Crowd bots = simulation.add(
                10, 0, simulation.learned("bots", 0).growing(0, 2 * MB, 2).leaving(MB / 2));
        simulation.run(40);
        assertThat(bots.refused).isPositive();
        assertThat(simulation.heap.resting).isGreaterThan(180 * MB);
    }
}
