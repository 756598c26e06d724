package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work that runs for minutes and only makes garbage, such as a consumer's loop in an asynchronous method. */
class LongRunningWorkTest {

    private static final int MINUTES = 100 * 60 * 10;

    private static Simulation withLoop(boolean platform, long garbagePerStep) {
        Simulation run = new Simulation(1, 512 * MB, 60 * MB).onPlatformThreads(platform);
        run.add(1, 0, run.learned("loop", MINUTES).churning(garbagePerStep));
        run.run(20);
        return run;
    }

    @ParameterizedTest
    @CsvSource({"true, 20", "true, 1000", "false, 20", "false, 1000"})
    void aCacheThatFillsBesideItDelaysNoRequestForLong(boolean platform, int kilobytesPerStep) {
        Simulation run = withLoop(platform, kilobytesPerStep * 1024L);
        run.fill(180 * MB);

        Crowd reports = run.run(90, 5, 1, run.learned("report", 30).holding(12 * MB));

        assertThat(reports.refused).isZero();
        assertThat(reports.longestWait).isLessThan(2 * Simulation.SECOND);
    }

    @ParameterizedTest
    @CsvSource({"true, 20", "true, 1000", "false, 20", "false, 1000"})
    void aLeakBesideItIsStillStopped(boolean platform, int kilobytesPerStep) {
        Simulation run = withLoop(platform, kilobytesPerStep * 1024L);
        run.run(45);

        Crowd leak = run.run(90, 5, 1, run.learned("leak", 10).leaving(MB / 4));

        assertThat(run.heap.overflowed).isFalse();
        assertThat(leak.refused).isPositive();
    }
}
