package dev.headroom.internal.simulation;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.sampler.Sampler;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DirectMemoryTest {
    private long now;
    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Limiter limiter = new Limiter(readings, () -> now, () -> {});
    private final Sampler sampler = new Sampler(readings, limiter, new Checkpoints(() -> {}), 200);
    private Snapshot snapshot;

    DirectMemoryTest() {
        readings.unasked = GcKind.NONE;
        run(0.1);
    }

    private void run(double seconds) {
        for (long end = now + (long) (seconds * 1e9); now < end; now += 20_000_000) {
            snapshot = sampler.sample(readings.read(), FakeReadings.defaults());
        }
    }

    private CompletableFuture<Permit> offer(String route) {
        return limiter.acquireAsync(new Work(limiter.routes().named(route, Route.LEARNED), 0, Priority.NORMAL));
    }

    private void take(long megabytes) {
        readings.direct = Usage.of(100 * MB, readings.direct.used() + megabytes * MB);
    }

    /** Returns why it was refused. */
    private Reason request(String route, long megabytes) {
        CompletableFuture<Permit> answer = offer(route);
        while (!answer.isDone()) {
            run(0.02);
        }
        Permit permit = answer.join();
        take(permit.granted() ? megabytes : 0);
        permit.close();
        run(0.02);
        return permit.reason();
    }

    @Test
    void aPoolThatALibraryKeepsFullRefusesNothingAndGetsNoCollection() {
        take(95);
        run(5);

        assertThat(Stream.generate(() -> request("browse", 0)).limit(20)).containsOnly(Reason.NONE);
        assertThat(snapshot.state()).isEqualTo(State.ADMITTING);
        assertThat(snapshot.asked().count()).isZero();
    }

    @Test
    void aRouteThatLeavesBuffersIsRefusedBeforeTheLimitAndOneThatRanBesideItIsNot() {
        try (Permit beside = offer("browse").join()) {
            assertThat(beside.granted()).isTrue();
            request("upload", 12);
        }
        for (int i = 0; i < 20; i++) {
            request("browse", 0);
            request("upload", 12);
        }

        assertThat(readings.direct.used()).isBetween(70 * MB, 90 * MB);
        assertThat(List.of(request("upload", 12), request("browse", 0))).containsExactly(Reason.DIRECT, Reason.NONE);
    }

    @Test
    void oneSlowRequestBesideAllThatLeftBuffersDoesNotShutItsRoute() {
        try (Permit beside = offer("browse").join()) {
            assertThat(beside.granted()).isTrue();
            for (int i = 0; i < 7; i++) {
                request("upload", 12);
            }
        }
        run(0.1);

        assertThat(List.of(request("upload", 12), request("browse", 0))).containsExactly(Reason.DIRECT, Reason.NONE);
    }

    @Test
    void aRouteThatRanBesideTheFirstGrowthsIsClearedByLaterOnes() {
        for (int i = 0; i < 2; i++) {
            try (Permit beside = offer("browse").join()) {
                assertThat(beside.granted()).isTrue();
                request("upload", 12);
            }
            run(0.1);
        }
        for (int i = 0; i < 5; i++) {
            request("upload", 12);
        }
        run(1.1);

        assertThat(List.of(request("upload", 12), request("browse", 0))).containsExactly(Reason.DIRECT, Reason.NONE);
    }

    @Test
    void deadBuffersThatKeepARequestOutGetACollection() {
        request("render", 35);
        request("render", 35);
        CompletableFuture<Permit> next = offer("render");
        run(0.1);
        assertThat(next.isDone()).isFalse();
        assertThat(snapshot.asked().count()).isPositive();

        take(-70);
        run(0.02);

        assertThat(next.getNow(null).granted()).isTrue();
    }
}
