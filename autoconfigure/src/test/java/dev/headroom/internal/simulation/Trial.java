package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;

/**
 * What one crowd saw in several runs on a heap of 256 MB, half of them on virtual threads. No run may overflow, or refuse a
 * cheap route that runs beside it.
 *
 * @param asked the collections that were asked for
 */
record Trial(int served, int refused, int asked) {

    /** @param load drives a run, and returns the crowd to report on */
    static Trial of(Function<Simulation, Crowd> load) {
        return run(4, 0, load);
    }

    /** The same in 24 runs, for a load that overflows only with bad luck. */
    static Trial ofChance(Function<Simulation, Crowd> load) {
        return run(24, 0, load);
    }

    /** The same under a collector that runs beside the application. */
    static Trial concurrent(Function<Simulation, Crowd> load) {
        return run(2, 150 * Simulation.MILLISECOND, load);
    }

    private static Trial run(int runs, long cycleNanos, Function<Simulation, Crowd> load) {
        Trial sum = new Trial(0, 0, 0);
        for (int seed = 0; seed < runs; seed++) {
            Simulation simulation =
                    new Simulation(seed, 256 * MB, (35 + 8 * (seed % 4)) * MB).onPlatformThreads(seed % 2 == 0);
            simulation.heap.cycleNanos = cycleNanos;
            Crowd browse = simulation.add(
                    3, 0.1, simulation.learned("browse", 0).churning(MB / 16).thinking(5));
            Crowd crowd = load.apply(simulation);
            assertThat(simulation.heap.overflowed).as("overflow, seed %d", seed).isFalse();
            assertThat(browse.refused).as("cheap refusals, seed %d", seed).isZero();
            sum = new Trial(sum.served + crowd.served, sum.refused + crowd.refused, sum.asked + simulation.heap.asked);
        }
        return sum;
    }

    void servedSome() {
        assertThat(served).as("served").isPositive();
    }

    void refusedNone() {
        servedSome();
        assertThat(refused).as("refused").isZero();
    }
}
