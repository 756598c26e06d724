package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.limiter.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Properties that hold for random heaps and crowds. A failure names its seed. */
class SeededLoadsTest {

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aStampedeOfUnknownCostNeverOverflowsAndLeavesNothingReserved(long seed) {
        Random random = new Random(seed * 7919);
        Simulation simulation = randomHeap(seed, random);
        long room = simulation.heap.max * 85 / 100 - simulation.heap.resting;
        List<Crowd> crowds = new ArrayList<>();
        for (int i = random.nextInt(2); i >= 0; i--) {
            Crowd crowd = new Crowd(simulation.route("route" + i, Route.LEARNED), 20 + random.nextInt(40))
                    .holding(Math.min(128 * MB, room / (10 + random.nextInt(40))))
                    .after(random.nextInt(20));
            crowds.add(simulation.add(60 + random.nextInt(100), 0, crowd));
        }
        simulation.afterStep = () -> assertThat(simulation.limiter.reserved()).isNotNegative();

        simulation.run(20);
        simulation.stop();
        simulation.run(5);

        assertThat(simulation.heap.overflowed).isFalse();
        assertThat(crowds).allMatch(crowd -> crowd.served > 20);
        assertThat(simulation.limiter.reserved()).isZero();
        assertThat(simulation.snapshot.inFlight()).isZero();
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void declaredCostsNeverAddUpToMoreThanTheLimit(long seed) {
        Random random = new Random(seed * 7919);
        Simulation simulation = randomHeap(seed, random);
        long cost = simulation.heap.max / (10 + random.nextInt(100));
        Crowd crowd = new Crowd(simulation.route("declared", cost), 5 + random.nextInt(60)).holding(cost);
        simulation.add(200, random.nextInt(3), crowd);
        simulation.afterStep =
                () -> assertThat(simulation.heap.live()).isLessThanOrEqualTo(simulation.heap.max * 85 / 100 + cost);

        simulation.run(10);

        assertThat(crowd.refused).isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aLeakingRouteIsRefusedInTimeAndServedAgainOnceTheMemoryIsReleased(long seed) {
        Random random = new Random(seed * 7919);
        Simulation simulation = randomHeap(seed, random);
        long before = simulation.heap.resting;
        Crowd crowd = new Crowd(simulation.route("leak", Route.LEARNED), 2 + random.nextInt(8));
        crowd.leaves = simulation.heap.max / (300 + random.nextInt(1000));
        simulation.add(10 + random.nextInt(20), 0, crowd);

        simulation.run(20 + random.nextInt(40));
        assertThat(simulation.heap.overflowed).isFalse();
        // A route that leaks little with each request looks like any cheap one, so then all are refused.
        boolean costly = crowd.leaves > simulation.heap.max / 512;
        assertThat(simulation.snapshot.state()).isIn(State.LIMITING, costly ? State.LIMITING : State.REFUSING);
        assertThat(simulation.snapshot.reason()).isEqualTo(Reason.HEAP);

        simulation.stop();
        simulation.heap.drop(simulation.heap.resting - before);
        simulation.heap.resting = before;
        simulation.run(4);
        crowd.refused = 0;
        simulation.add(1, 0, crowd);
        simulation.run(1);

        assertThat(crowd.refused).isZero();
        assertThat(simulation.snapshot.state()).isEqualTo(State.ADMITTING);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void routesThatAllocateFarMoreThanTheyHoldAreNotRefused(long seed) {
        Random random = new Random(seed * 7919);
        Simulation simulation = randomHeap(seed, random);
        int steps = 20 + random.nextInt(200);
        Crowd crowd = new Crowd(simulation.route("export", Route.LEARNED), steps)
                .churning(simulation.heap.max / (16 + random.nextInt(64)) / steps);
        simulation.add(20 + random.nextInt(80), 3, crowd);

        simulation.run(15);

        assertThat(crowd.refused).isZero();
        assertThat(crowd.served).isPositive();
    }

    private static Simulation randomHeap(long seed, Random random) {
        long max = (128L << random.nextInt(7)) * MB;
        return new Simulation(seed, max, max * (5 + random.nextInt(45)) / 100);
    }
}
