package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The one test on a real heap that every build runs. The others need the {@code matrix} profile. */
class CrowdIT {

    @Test
    void aCrowdThatWouldFillTheHeapIsSurvivedWithSomeWorkDone() throws Exception {
        Load crowd = Loads.named("crowd");

        Result result = Driver.run(crowd, Server.HEADROOM, Jvm.current("G1"), crowd.seconds());

        assertThat(result.misses()).as("%s%n%s", result, result.log()).isEmpty();
        assertThat(result.measured().served()).isPositive();
    }
}
