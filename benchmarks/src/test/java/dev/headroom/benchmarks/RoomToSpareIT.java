package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads that leave most of a real heap free, on default settings. They assert the answers and never their timing. */
@Tag("matrix")
class RoomToSpareIT {

    @ParameterizedTest
    @ValueSource(strings = {"after-garbage", "slow-supplier", "new-route", "job-beside"})
    void withRoomToSpareNothingIsRefusedAndNothingFails(String name) throws Exception {
        Load load = Loads.named(name);

        Result result = Driver.run(load, Server.HEADROOM, load.usualJvm(), load.seconds());

        assertThat(result.refused()).as("%s%n%s", result, result.log()).isZero();
        assertThat(result.failed()).as("%s%n%s", result, result.log()).isZero();
        assertThat(result.measured().finished()).isPositive();
    }
}
