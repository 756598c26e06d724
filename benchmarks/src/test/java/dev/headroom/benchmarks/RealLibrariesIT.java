package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Overloads of real libraries on a real small heap, on default settings. They assert safety and never speed. */
@Tag("matrix")
class RealLibrariesIT {

    private static final double SECONDS = 20;

    /** Small enough for the sessions to reach the limit early in a short run. */
    private static final int BOTS_HEAP_MB = 192;

    static List<Load> loads() {
        return List.of(
                Loads.named("four-clicks"),
                Loads.named("not-modified"),
                Loads.named("giant-body").lasting(10),
                Loads.named("bots").heap(BOTS_HEAP_MB));
    }

    @ParameterizedTest
    @MethodSource("loads")
    void anOverloadIsSurvivedWithSomeWorkDoneAndBrowsingServed(Load load) throws Exception {
        Result result = Driver.run(load, Server.HEADROOM, Jvm.current("G1"), Math.min(SECONDS, load.seconds()));

        assertThat(result.misses()).as("%s%n%s", result, result.log()).isEmpty();
    }
}
