package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/**
 * Loads against a real server with a real small heap, on default settings. They assert safety and never speed. The
 * first two run on every pair of collector and JDK.
 */
@Tag("matrix")
class RealHeapIT {

    private static final Jvm G1 = Jvm.current("G1");

    /** Starts a server in half of the time. */
    private static final String QUICK = "-XX:TieredStopAtLevel=1";

    private static final String NO_EXPLICIT = "-XX:+DisableExplicitGC";
    private static final Duration RELIEF = Duration.ofSeconds(5);
    private static final List<Clients> LEAK = List.of(Clients.of(20, "/leak/{id}?kb=512&ms=50"));

    static List<Jvm> jvms() {
        return Jvm.matrix();
    }

    static Stream<Arguments> loads() {
        Stream<Arguments> everywhere = jvms().stream()
                .flatMap(jvm -> Stream.of("garbage", "soft", "sessions", "crowd")
                        .map(name -> Arguments.of(Loads.named(name), jvm)));
        Stream<Arguments> flagged = jvms().stream()
                .map(jvm -> Arguments.of(
                        Named.of(
                                "sessions " + NO_EXPLICIT,
                                Loads.named("sessions").with(NO_EXPLICIT)),
                        jvm));
        Stream<Arguments> once =
                Stream.of("mixed", "export", "arrays").map(name -> Arguments.of(Loads.named(name), G1));
        Stream<Arguments> virtual = jvms().stream()
                .filter(jvm -> jvm.version() == 21)
                .map(jvm -> Arguments.of(Loads.named("virtual"), jvm));
        return Stream.of(everywhere, flagged, once, virtual).flatMap(arguments -> arguments);
    }

    @ParameterizedTest
    @MethodSource("loads")
    void aHealthyLoadIsNeverRefusedAndAnOverloadIsSurvived(Load load, Jvm jvm) throws Exception {
        Result result = Driver.run(load.with(QUICK), Server.HEADROOM, jvm, 8);

        assertThat(result.passed()).as("%s%n%s", result, result.log()).isTrue();
        assertThat(result.tallies()).allMatch(tally -> tally.served() > 0);
    }

    @ParameterizedTest
    @MethodSource("jvms")
    void aLeakingRouteIsRefusedAloneAFullHeapRefusesAllAndReliefIsSeenWithNoTraffic(Jvm jvm) throws Exception {
        leakAndRelease(jvm, List.of(QUICK));
    }

    @ParameterizedTest
    @ValueSource(strings = {NO_EXPLICIT, "-XX:+ExplicitGCInvokesConcurrent"})
    void reliefIsSeenWhateverTheFlagsForExplicitCollections(String flag) throws Exception {
        leakAndRelease(G1, List.of(QUICK, flag));
    }

    private static void leakAndRelease(Jvm jvm, List<String> flags) throws Exception {
        // On a smaller heap the room that a leaking route leaves to others is within the error of a concurrent
        // collection.
        try (Server server = new Server(jvm, Server.HEADROOM, 256, flags)) {
            Tally filling = Driver.drive(server, LEAK, 4).get(0);
            Tally full = Driver.drive(server, LEAK, 3).get(0);

            assertThat(server.ranOutOfMemory()).as(server.log()).isFalse();
            assertThat(List.of(filling.failed(), full.failed()))
                    .as(server.log())
                    .containsOnly(0L);
            // A collection that leaves less than those before it lets a few more in, which must not shut the service.
            assertThat(full.served()).as(server.log()).isLessThan(full.refused() / 10);
            assertThat(server.status("/ping/1")).as(server.log()).isEqualTo(200);

            // Both figures err high: the estimate by several of ZGC's pages, and the other where explicit collections
            // are off.
            long collected = server.ask("collect");
            JsonNode heap = server.memory().path("heap");
            long resting = Math.min(collected, heap.path("resting").asLong());
            double room = heap.path("limit").asDouble() - resting;
            server.ask("fill " + (room / heap.path("max").asDouble() + 0.03));
            await().untilAsserted(() -> assertThat(server.status("/ping/1"))
                    .as("%s %s%n%s", jvm, flags, server.log())
                    .isEqualTo(503));
            assertThat(server.status("/actuator/health")).isEqualTo(200);
            assertThat(server.status("/actuator/health/liveness")).isEqualTo(200);

            int logged = server.log().length();
            server.ask("release");
            await().atMost(RELIEF).until(() -> server.log().indexOf("Headroom is admitting", logged) >= 0);
            assertThat(server.status("/ping/1")).isEqualTo(200);
            assertThat(server.status("/leak/1?kb=512")).isEqualTo(200);
        }
    }

    static List<Jvm> g1() {
        return jvms().stream().filter(jvm -> jvm.collector().equals("G1")).toList();
    }

    /** Only three such arrays fit in a region, so the heap is full when it reads as 78% used. */
    @ParameterizedTest
    @MethodSource("g1")
    void aLeakOfArraysThatWasteTheEndsOfRegionsIsRefusedInTime(Jvm jvm) throws Exception {
        try (Server server = new Server(jvm, Server.HEADROOM, 256, List.of(QUICK))) {
            Tally leak = Driver.drive(server, List.of(Clients.of(20, "/leak/{id}?kb=512&chunk=256&ms=50")), 6)
                    .get(0);

            assertThat(server.ranOutOfMemory()).as(server.log()).isFalse();
            assertThat(leak.failed()).as(server.log()).isZero();
            assertThat(leak.refused()).as(server.log()).isPositive();
        }
    }

    @Test
    void reliefThatEmptiesNoRegionIsSeenThoughExplicitCollectionsAreConcurrent() throws Exception {
        try (Server server = new Server(G1, Server.HEADROOM, 256, List.of(QUICK, "-XX:+ExplicitGCInvokesConcurrent"))) {
            assertThat(server.status("/scatter?share=0.83")).isEqualTo(200);
            await().until(() -> server.status("/ping/1") == 503);

            assertThat(server.status("/thin")).isEqualTo(200);

            await().atMost(RELIEF).until(() -> server.log().contains("Headroom is admitting"));
        }
    }

    @Test
    void whileThreadsCompressASoftCacheIsNotFlushedIntoAnOutOfMemoryError() throws Exception {
        try (Server server = new Server(G1, Server.HEADROOM, 128, List.of(QUICK))) {
            List<Clients> clients =
                    List.of(Loads.named("soft").clients().get(0), Clients.of(2, "/deflate/{id}?ms=4000"));

            Tally all = Tally.sum(Driver.drive(server, clients, 7));

            assertThat(server.ranOutOfMemory()).as(server.log()).isFalse();
            assertThat(all.failed()).isZero();
            assertThat(Driver.recovery(server, Application.SYNTHETIC)).isNotNaN();
        }
    }

    @Test
    void aFullCodeCacheRefusesNothing() throws Exception {
        // Only the segment for compiled methods may fill: a JVM with no room for its own adapters can die.
        List<String> flags = List.of(
                QUICK,
                "-XX:+SegmentedCodeCache",
                "-XX:ReservedCodeCacheSize=10m",
                "-XX:NonNMethodCodeHeapSize=8m",
                "-XX:-UseCodeCacheFlushing");
        try (Server server = new Server(G1, Server.HEADROOM, 128, flags)) {
            Tally tally = Driver.drive(server, List.of(Clients.of(4, "/ping/{id}")), 1)
                    .get(0);

            assertThat(server.log()).contains("nmethods' is full");
            assertThat(List.of(tally.refused(), tally.failed())).containsOnly(0L);
        }
    }
}
