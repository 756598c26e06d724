package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.FakeReadings;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedAllocationTest {

    private final FakeReadings readings = new FakeReadings();
    private final SharedAllocation shared = new SharedAllocation(readings);
    private final Requests exports = new Requests();
    private final Requests pages = new Requests();

    private double share(long total, int open) {
        exports.read(20);
        pages.read(20);
        return shared.share(total, 0, open, new WorkInFlight(List.of(exports.model, pages.model)), exports.tick());
    }

    private void threadAllocates(long bytes, int times) {
        readings.threads = List.of(Thread.currentThread());
        for (int i = 0; i < times; i++) {
            readings.allocated += bytes;
            share(bytes, 0);
        }
    }

    @Test
    void itGoesMostlyToTheRequestThatIsExpectedToAllocateMuch() {
        exports.serve(40 * MB);
        pages.serve(MB / 10);
        TrackedWork export = exports.startWithoutCounter().work;
        TrackedWork page = pages.startWithoutCounter().work;

        share(20 * MB, 0);

        assertThat(export.surelyAllocated()).isGreaterThan(19 * MB);
        assertThat(page.allocated()).isLessThan(MB);
        assertThat(page.surelyAllocated()).isZero();
    }

    @Test
    void aRequestThatRunsOnItsOwnCounterGetsNone() {
        TrackedWork export = exports.start(0).work;

        assertThat(share(20 * MB, 0)).isEqualTo(20 * MB);
        assertThat(export.allocated()).isZero();
    }

    @Test
    void aJobThatWasAtWorkBeforeARequestIsNotChargedToIt() {
        for (int i = 0; i < 200; i++) {
            share(6 * MB, 0);
        }
        TrackedWork page = pages.startWithoutCounter().work;
        for (int i = 0; i < 200; i++) {
            share(6 * MB, 0);
        }

        assertThat(page.allocated()).isZero();
    }

    @Test
    void aThreadThatWasAtWorkBeforeARequestIsNotChargedToItWhenItSpeedsUp() {
        threadAllocates(2 * MB, 3);
        TrackedWork poll = pages.startWithoutCounter().work;

        threadAllocates(8 * MB, 100);

        assertThat(poll.allocated()).isZero();
    }

    @Test
    void aThreadThatBeginsAfterARequestIsChargedToIt() {
        threadAllocates(0, 3);
        TrackedWork export = exports.startWithoutCounter().work;

        threadAllocates(8 * MB, 10);

        assertThat(export.allocated()).isGreaterThan(75 * MB);
    }

    @Test
    void aThreadThatHasRestedMayWorkForARequest() {
        threadAllocates(2 * MB, 3);
        threadAllocates(0, 30);
        TrackedWork export = exports.startWithoutCounter().work;

        threadAllocates(8 * MB, 10);

        assertThat(export.allocated()).isGreaterThan(75 * MB);
    }

    @Test
    void theBuffersOfANewSocketAreNotTakenForTheNextBurstOfAJob() {
        share(20 * MB, 0);
        TrackedWork socket = pages.startWithoutCounter().work;
        for (int i = 0; i < 8; i++) {
            share(0, 0);
        }
        socket.markDetached();

        share(3 * MB, 0);

        assertThat(socket.allocated()).isGreaterThan(2 * MB);
    }

    @Test
    void theServersBuffersForACrowdAreNotChargedToItsFirstRequest() {
        TrackedWork page = pages.startWithoutCounter().work;

        share(20 * MB, 200);

        assertThat(page.allocated()).isZero();
    }
}
