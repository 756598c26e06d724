package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads that leave most of the heap free. Nothing may be refused, whatever their requests allocate. */
class RoomToSpareTest {

    private static final double SECONDS = 12;

    static LongStream seeds() {
        return LongStream.range(0, 120);
    }

    /**
     * The mix is drawn so that it holds under half of the limit even if every request of the run's busiest moment is in
     * flight and at its largest. The test checks that premise too.
     */
    @ParameterizedTest
    @MethodSource("seeds")
    void whileLiveMemoryStaysUnderHalfOfTheLimitNothingIsRefused(long seed) {
        Random random = new Random(seed * 7919);
        long max = (256L << random.nextInt(4)) * MB;
        long halfOfLimit = max * 85 / 200;
        Simulation simulation =
                new Simulation(seed, max, max * (5 + random.nextInt(20)) / 100).onPlatformThreads(seed % 2 == 0);
        simulation.heap.cycleNanos = seed % 5 == 0 ? 150 * Simulation.MILLISECOND : 0;
        long backgroundPerStep = random.nextInt(3) == 0 ? max / 400 : 0;
        simulation.afterStep = () -> {
            simulation.heap.garbage(backgroundPerStep);
            assertThat(simulation.heap.live()).as("the premise").isLessThan(halfOfLimit);
        };

        int kinds = 1 + random.nextInt(4);
        long mayHoldEach = (halfOfLimit - simulation.heap.resting) / (kinds + 1);
        List<Crowd> crowds = new ArrayList<>();
        for (int kind = 0; kind < kinds; kind++) {
            // Kinds often share a route, so that nothing tells them apart.
            crowds.add(addRandomCrowd(simulation, "route" + random.nextInt(2), mayHoldEach, random));
        }
        simulation.run(SECONDS);
        simulation.stop();

        assertThat(crowds).allMatch(crowd -> crowd.refused == 0 && crowd.served > 0);
    }

    private static Crowd addRandomCrowd(Simulation simulation, String route, long mayHold, Random random) {
        int steps = 1 << random.nextInt(10);
        int clients = 1 << random.nextInt(8);
        Crowd crowd = simulation
                .learned(route, steps)
                .holding(mayHold / clients >> random.nextInt(6))
                .after(random.nextBoolean() ? 0 : random.nextInt(300))
                .thinking(random.nextBoolean() ? 0 : random.nextInt(200));
        if (random.nextBoolean()) {
            // Together they make up to a heap's worth of garbage in a second.
            crowd.churning(simulation.heap.max / 100 / clients >> random.nextInt(4));
        }
        if (random.nextInt(4) == 0) {
            crowd.offThread();
        }
        return simulation.add(clients, random.nextBoolean() ? 0 : random.nextInt(6), crowd);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void slowRequestsAfterThreeThatMadeMuchGarbageWaitLittle(boolean platform) {
        Simulation simulation = gigabyte(platform);
        simulation.run(1, 1, 0, simulation.learned("work", 15).churning(20 * MB).times(3));

        assertWaitsUnder(2, simulation, simulation.arriving(50, SECONDS, simulation.learned("work", 100)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void slowRequestsBesideRareOnesThatMakeMuchGarbageWaitLittle(boolean platform) {
        Simulation simulation = gigabyte(platform);
        simulation.arriving(0.5, SECONDS, simulation.learned("work", 15).churning(20 * MB));

        assertWaitsUnder(2, simulation, simulation.arriving(50, SECONDS, simulation.learned("work", 100)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void quickRequestsBesideAFirstOneThatStreamsWaitLittle(boolean platform) {
        Simulation simulation = gigabyte(platform);
        simulation.run(
                0.1, 1, 0, simulation.learned("work", 800).churning(MB * 4 / 5).times(1));

        assertWaitsUnder(1, simulation, simulation.arriving(100, SECONDS, simulation.learned("work", 1)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void requestsWhoseSupplierTurnsSlowWaitLittle(boolean platform) {
        Simulation simulation = gigabyte(platform);
        simulation.arriving(40, 3, simulation.learned("work", 0).after(2).holding(20 * MB));
        simulation.run(3);

        assertWaitsUnder(
                4,
                simulation,
                simulation.arriving(
                        40, SECONDS, simulation.learned("work", 0).after(300).holding(20 * MB)));
    }

    @Test
    void slowRequestsOnVirtualThreadsBesideAJobThatMakesGarbageWaitLittle() {
        Simulation simulation = gigabyte(false);
        simulation.afterStep = () -> simulation.heap.garbage(3 * MB);
        simulation.run(2);

        assertWaitsUnder(1, simulation, simulation.arriving(40, SECONDS, simulation.learned("work", 200)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void manySlowRoutesThatEachMakeALittleGarbageWaitLittle(boolean platform) {
        Simulation simulation = new Simulation(1, 256 * MB, 55 * MB).onPlatformThreads(platform);
        List<Crowd> crowds = IntStream.range(0, 32)
                .mapToObj(route -> simulation.learned("route" + route, 80).growing(MB * 3 / 8, 2 * MB, 1))
                .map(crowd -> simulation.arriving(3, SECONDS, crowd))
                .toList();

        assertWaitsUnder(1, simulation, crowds.toArray(Crowd[]::new));
    }

    @Test
    void twoRequestsOfANewRouteThatWaitForEachOtherRunTogetherOnASmallHeap() {
        Simulation simulation = new Simulation(1, 128 * MB, 40 * MB).onPlatformThreads(true);

        assertWaitsUnder(
                0.5,
                simulation,
                simulation.add(2, 0, simulation.learned("work", 100).times(1)));
    }

    @Test
    void aCheapPageThatWasPricedBesideACrowdOnVirtualThreadsIsServedOnceTheCrowdHasLeft() {
        Simulation simulation = new Simulation(1, 128 * MB, 60 * MB);
        simulation.add(4, 1, simulation.learned("page", 20).churning(MB / 100));
        simulation.run(8, 80, 0, simulation.learned("owner", 20).growing(15 * MB, 45 * MB, 20));
        simulation.stop();
        simulation.run(5, 4, 1, simulation.learned("page", 20).churning(MB / 100));

        Crowd pages = simulation.add(4, 1, simulation.learned("page", 20).churning(MB / 100));
        assertWaitsUnder(0.5, simulation, pages);
        assertThat(simulation.cost(pages)).isLessThan(2 * MB);
    }

    private static Simulation gigabyte(boolean platform) {
        return new Simulation(1, 1024 * MB, 150 * MB).onPlatformThreads(platform);
    }

    /** Time is simulated, so this bound does not depend on the machine. */
    private static void assertWaitsUnder(double seconds, Simulation simulation, Crowd... crowds) {
        simulation.run(SECONDS);
        simulation.stop();

        for (Crowd crowd : crowds) {
            assertThat(crowd.refused).as("refused").isZero();
            assertThat(crowd.served).as("served").isPositive();
            assertThat(crowd.longestWait / 1e9).as("longest wait").isLessThanOrEqualTo(seconds);
        }
    }
}
