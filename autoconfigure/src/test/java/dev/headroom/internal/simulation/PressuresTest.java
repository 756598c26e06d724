package dev.headroom.internal.simulation;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Kind;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.report.Sentences;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.report.Warnings;
import dev.headroom.internal.sampler.Sampler;
import dev.headroom.testing.FakeReadings;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The kinds of pressure beside the heap's. */
class PressuresTest {

    private long now;
    private Limits limits = FakeReadings.defaults();

    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Limiter limiter = new Limiter(readings, () -> now, () -> {});
    private final Sampler sampler = new Sampler(readings, limiter, new Checkpoints(() -> {}), 200);

    private Snapshot after(double seconds, double pausedShare) {
        Snapshot snapshot = null;
        for (int i = 0; i < seconds * 10; i++) {
            now += 100_000_000;
            readings.pauseNanos += (long) (100_000_000 * pausedShare);
            snapshot = sampler.sample(readings.read(), limits);
        }
        return snapshot;
    }

    private Reason reason() {
        return after(3, 0).reason();
    }

    private void configure(Amount containerMinFree, Kind... off) {
        limits = new Limits(
                Mode.ENFORCE,
                limits.heapMinFree(),
                null,
                limits.directMinFree(),
                containerMinFree,
                Set.of(off),
                limits.maxWait(),
                true);
    }

    @Test
    void aFullContainerRefusesUntilItHasRoom() {
        readings.system = new SystemMemory(true, 2000 * MB, 1940 * MB);
        assertThat(reason()).isEqualTo(Reason.CONTAINER);
        assertThat(Sentences.state(after(1, 0))).contains("1940 MB of the container", "1936 MB");
        readings.system = new SystemMemory(true, 2000 * MB, 1500 * MB);
        assertThat(reason()).isEqualTo(Reason.NONE);
    }

    @Test
    void aContainerAtNinetyPercentWithACommittedEmptyHeapAdmitsAndWarnsOfSizing() {
        readings.system = new SystemMemory(true, 1200 * MB, 1100 * MB);
        Warnings warnings = new Warnings();
        warnings.accept(after(3, 0));

        assertThat(reason()).isEqualTo(Reason.NONE);
        assertThat(limiter.available()).isEqualTo(750 * MB);
        assertThat(warnings.current())
                .singleElement()
                .asString()
                .contains("1000 MB does not fit", "1200 MB", "BPL_JVM_HEAD_ROOM");
    }

    @Test
    void aHeapThatCouldGrowPastTheContainerIsLimitedToWhatFits() {
        readings.system = new SystemMemory(true, 500 * MB, 200 * MB);

        assertThat(after(1, 0).heap().bounds().limit()).isEqualTo(475 * MB);
        assertThat(limiter.reserve(500 * MB, 0).reason()).isEqualTo(Reason.CONTAINER);
    }

    @Test
    void aLargeImageFromBuildpacksGetsNoWarningAndAdmitsWithItsHeapFullyGrown() {
        readings.max = 7600 * MB;
        readings.system = new SystemMemory(true, 8192 * MB, 7800 * MB);
        Warnings warnings = new Warnings();
        warnings.accept(after(1, 0));

        readings.system = new SystemMemory(true, 8192 * MB, 8050 * MB);

        assertThat(reason()).isEqualTo(Reason.NONE);
        assertThat(warnings.current()).isEmpty();
    }

    @Test
    void aRefusalForDirectMemoryWarnsOfTheCapAndOfTheThreadsBuffers() {
        readings.direct = Usage.of(10 * MB, 9 * MB);
        Warnings warnings = new Warnings();
        warnings.accept(after(1, 0));
        assertThat(warnings.current()).isEmpty();

        for (int i = 0; i < 20 && warnings.current().isEmpty(); i++) {
            CompletableFuture<Permit> answer = limiter.acquireAsync(
                    new Work(limiter.routes().named("POST /files", Route.LEARNED), 0, Priority.NORMAL));
            readings.direct = Usage.of(
                    10 * MB,
                    readings.direct.used() + (answer.isDone() && answer.join().granted() ? MB / 4 : 0));
            after(0.2, 0);
            answer.thenAccept(Permit::close);
            warnings.accept(after(1, 0));
        }

        assertThat(warnings.current()).singleElement().asString().contains("10 MB", "jdk.nio.maxCachedBufferSize");
    }

    @Test
    void aFullHostRefusesOnlyWhenConfigured() {
        readings.system = new SystemMemory(false, 8000 * MB, 7990 * MB);
        assertThat(reason()).isEqualTo(Reason.NONE);
        configure(Amount.ofBytes(100 * MB));
        assertThat(reason()).isEqualTo(Reason.CONTAINER);
    }

    @Test
    void sustainedPausesThatFreeLittleAreThrashing() {
        readings.live = 830 * MB;
        assertThat(after(2, 0.8).reason()).isEqualTo(Reason.NONE);
        assertThat(after(4, 0.8).reason()).isEqualTo(Reason.THRASHING);
        assertThat(after(4, 0).reason()).isEqualTo(Reason.NONE);
    }

    @Test
    void longPausesThatFreeMuchAreNotThrashing() {
        assertThat(after(10, 0.8).reason()).isEqualTo(Reason.NONE);
    }

    @Test
    void nearlyFullMetaspaceWarnsAndRefusesNothing() {
        readings.metaspace = Usage.of(100 * MB, 95 * MB);
        Warnings warnings = new Warnings();
        warnings.accept(after(1, 0));

        assertThat(reason()).isEqualTo(Reason.NONE);
        assertThat(warnings.current()).singleElement().asString().contains("95 MB of 100 MB", "MaxMetaspaceSize");
    }

    @Test
    void eachKindHasAnOffSwitch() {
        configure(null, Kind.values());
        readings.live = 830 * MB;
        readings.system = new SystemMemory(true, 2000 * MB, 1990 * MB);
        readings.direct = Usage.of(100 * MB, 99 * MB);
        readings.metaspace = Usage.of(100 * MB, 99 * MB);

        assertThat(after(10, 0.9).reason()).isEqualTo(Reason.NONE);
        assertThat(after(1, 0).metaspace()).isNull();
    }
}
