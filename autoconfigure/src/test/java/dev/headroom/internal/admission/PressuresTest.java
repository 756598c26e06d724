package dev.headroom.internal.admission;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.diagnosis.Warnings;
import dev.headroom.internal.guard.Sentences;
import dev.headroom.internal.limit.Amount;
import dev.headroom.internal.limit.Kind;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import dev.headroom.testing.FakeReadings;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The kinds of pressure beside the heap's. */
class PressuresTest {

    private long now;
    private Limits limits = FakeReadings.defaults();

    private final FakeReadings readings = new FakeReadings(() -> now);
    private final Admission admission = new Admission(readings, () -> now, () -> {}, Mode.ENFORCE, FakeReadings.MAX);
    private final Assessor assessor = new Assessor(admission, 200);

    private Snapshot after(double seconds, double pausedShare) {
        Snapshot snapshot = null;
        for (int i = 0; i < seconds * 10; i++) {
            now += 100_000_000;
            readings.pauseNanos += (long) (100_000_000 * pausedShare);
            snapshot = assessor.assess(readings.read(), limits);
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
        assertThat(Sentences.state(after(1, 0))).contains("1940 MB of the container", "1900 MB");
        readings.system = new SystemMemory(true, 2000 * MB, 1500 * MB);
        assertThat(reason()).isEqualTo(Reason.NONE);
    }

    @Test
    void aContainerAtNinetyPercentWithACommittedEmptyHeapAdmitsAndWarnsOfSizing() {
        readings.system = new SystemMemory(true, 1200 * MB, 1100 * MB);
        Warnings warnings = new Warnings();
        warnings.accept(after(3, 0));

        assertThat(reason()).isEqualTo(Reason.NONE);
        assertThat(admission.available()).isEqualTo(750 * MB);
        assertThat(warnings.current()).singleElement().asString().contains("1000 MB does not fit", "1200 MB");
    }

    @Test
    void aHeapThatCouldGrowPastTheContainerIsLimitedToWhatFits() {
        readings.system = new SystemMemory(true, 500 * MB, 200 * MB);

        assertThat(after(1, 0).heap().bounds().limit()).isEqualTo(475 * MB);
        assertThat(admission.reserve(500 * MB, 0).reason()).isEqualTo(Reason.CONTAINER);
    }

    @Test
    void aFullHostRefusesOnlyWhenConfigured() {
        readings.system = new SystemMemory(false, 8000 * MB, 7990 * MB);
        assertThat(reason()).isEqualTo(Reason.NONE);
        configure(Amount.ofBytes(100 * MB));
        assertThat(reason()).isEqualTo(Reason.CONTAINER);
    }

    @Test
    void liveDirectBuffersRefuseAndACollectionIsAskedForToFindDeadOnes() {
        readings.direct = Usage.of(100 * MB, 95 * MB);
        assertThat(reason()).isEqualTo(Reason.DIRECT);
        assertThat(after(1, 0).asked()).isPositive();
        readings.direct = Usage.of(100 * MB, 5 * MB);
        assertThat(reason()).isEqualTo(Reason.NONE);
    }

    @Test
    void whatDirectBuffersAreAssumedToTakeDoesNotRaiseTheirOwnCost() {
        after(1, 0);
        Route route = admission.routes().named("GET /direct", Route.LEARNED);
        Ticket first = admission.offer(route, Priority.NORMAL, 0);
        try (Ticket second = admission.offer(route, Priority.NORMAL, 0)) {
            after(0.1, 0);
            readings.direct = Usage.of(100 * MB, 8 * MB);
            after(0.5, 0);
            first.close();
            after(0.5, 0);

            assertThat(second.directCost()).isBetween(3 * MB, 4 * MB);
        }
    }

    @Test
    void whenAnAdmittedRequestsDirectBufferCannotFitACollectionIsAskedForBeforeTheJdkGivesUp() {
        after(1, 0);
        Route route = admission.routes().named("GET /direct", Route.LEARNED);
        try (Ticket first = admission.offer(route, Priority.NORMAL, 0)) {
            after(0.1, 0);
            readings.direct = Usage.of(100 * MB, 30 * MB);
            long asked = after(1, 0).asked();
            assertThat(first.granted()).isTrue();
            assertThat(after(0.4, 0).asked()).isEqualTo(asked);

            readings.direct = Usage.of(100 * MB, 60 * MB);
            assertThat(after(0.4, 0).asked()).isGreaterThan(asked);
        }
    }

    @Test
    void aDirectBufferThatCannotFitGetsItsCollectionAlsoWhileTheContainerRefuses() {
        after(1, 0);
        try (Ticket first =
                admission.offer(admission.routes().named("GET /direct", Route.LEARNED), Priority.NORMAL, 0)) {
            after(0.1, 0);
            readings.direct = Usage.of(100 * MB, 30 * MB);
            readings.system = new SystemMemory(true, 2000 * MB, 1940 * MB);
            long asked = after(20, 0).asked();

            readings.direct = Usage.of(100 * MB, 60 * MB);

            assertThat(first.granted()).isTrue();
            assertThat(after(1, 0).asked()).isGreaterThan(asked);
        }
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
