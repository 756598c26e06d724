package dev.headroom.internal.guard;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.State;
import dev.headroom.StateChangedEvent;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.report.Announcer;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.testing.FakeReadings;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class GuardTest {

    private final AtomicLong skipped = new AtomicLong();
    private final FakeReadings readings = new FakeReadings();
    private final BlockingQueue<StateChangedEvent> events = new LinkedBlockingQueue<>();
    private final Announcer announcer = new Announcer(events::add);
    private final Guard guard = new Guard(
            readings, () -> System.nanoTime() + skipped.get(), FakeReadings.defaults(), 200, List.of(announcer));

    @AfterEach
    void stop() {
        guard.stop();
        announcer.close();
    }

    private Work anyRequest() {
        return new Work(guard.limiter().routes().named("any", 0), 0, Priority.NORMAL);
    }

    @Test
    void anOutOfMemoryErrorInAReadingOpensNothingForHalfAMinute() {
        readings.live = 900 * MB;
        guard.start();
        await().until(() -> guard.state() == State.REFUSING);
        AtomicInteger failures = new AtomicInteger();
        readings.beforeReading = () -> {
            failures.incrementAndGet();
            throw new OutOfMemoryError("reading");
        };

        skipped.set(Duration.ofSeconds(5).toNanos());
        await().until(() -> failures.get() > 2);
        assertThat(guard.limiter().acquire(anyRequest()).granted()).isFalse();

        skipped.set(Duration.ofSeconds(31).toNanos());
        await().until(() -> guard.state() == State.ADMITTING);
    }

    @Test
    void anObserverThatIsBlockedDelaysNoReading() {
        CompletableFuture<Void> appender = new CompletableFuture<>();
        Guard blocked = new Guard(
                readings, System::nanoTime, FakeReadings.defaults(), 200, List.of(snapshot -> appender.join()));
        blocked.start();
        try {
            readings.live = 900 * MB;
            await().until(() -> blocked.state() == State.REFUSING);
            readings.live = 100 * MB;
            await().until(() -> blocked.state() == State.ADMITTING);
        } finally {
            appender.complete(null);
            blocked.stop();
        }
    }

    @Test
    void aFailingReadingWarnsOnceAdmitsAndIsTriedAgain(CapturedOutput output) {
        Error error = new InternalError("reading");
        readings.live = 900 * MB;
        guard.start();
        await().until(() -> guard.state() == State.REFUSING);

        readings.beforeReading = () -> {
            throw error;
        };
        await().until(() -> guard.state() == State.ADMITTING);
        assertThat(guard.limiter().acquire(anyRequest()).granted()).isTrue();
        assertThat(guard.failure()).isEqualTo(error.getClass().getName());

        readings.beforeReading = () -> {};
        await().until(() -> guard.state() == State.REFUSING);
        assertThat(output.getAll()).containsOnlyOnce("could not read");
    }

    @Test
    void eachChangeOfStateIsOneEventAndOneLine(CapturedOutput output) throws InterruptedException {
        guard.start();
        readings.live = 900 * MB;
        assertThat(events.poll(10, TimeUnit.SECONDS))
                .isEqualTo(new StateChangedEvent(State.ADMITTING, State.REFUSING, Reason.HEAP));
        readings.live = 100 * MB;
        assertThat(events.poll(10, TimeUnit.SECONDS))
                .isEqualTo(new StateChangedEvent(State.REFUSING, State.ADMITTING, Reason.NONE));

        await().untilAsserted(() -> assertThat(output.getAll())
                .containsOnlyOnce(
                        "is refusing (heap). Refusing requests: 900 MB rests in the heap, and the limit is 850 MB.")
                .containsOnlyOnce("Headroom is admitting"));
    }

    @Test
    void aFlappingStateIsLoggedAtALimitedRate(CapturedOutput output) {
        Snapshot admitting = guard.snapshot();
        Snapshot drill = admitting.blind(FakeReadings.limits(Mode.DRILL, true));
        IntStream.range(0, 500).forEach(i -> announcer.accept(i % 2 == 0 ? drill : admitting));

        assertThat(output.getAll().lines().filter(line -> line.contains("Headroom is")))
                .hasSize(10);
    }

    @Test
    void codeReservesFromTheSameBudgetAndIsToldNo() {
        guard.start();
        try (Reservation first = guard.tryReserve(500 * MB);
                Reservation second = guard.tryReserve(500 * MB)) {
            assertThat(List.of(first.granted(), second.granted())).containsExactly(true, false);
            assertThat(guard.available()).isEqualTo(250 * MB);
            assertThat(guard.tryReserve(500 * MB, Duration.ofMillis(30)).granted())
                    .isFalse();
        }
        assertThat(guard.available()).isEqualTo(750 * MB);
        assertThat(guard.tryReserve(Long.MAX_VALUE, ChronoUnit.FOREVER.getDuration())
                        .granted())
                .isFalse();
        assertThatThrownBy(() -> guard.tryReserve(-1)).hasMessageContaining("-1 bytes");
    }

    @Test
    void aReservationWithATimeoutIsGrantedWhenRoomIsReleased() throws Exception {
        guard.start();
        Reservation first = guard.tryReserve(500 * MB);
        Future<Reservation> second =
                CompletableFuture.supplyAsync(() -> guard.tryReserve(500 * MB, Duration.ofMinutes(1)));
        await().until(() -> guard.snapshot().waiting() == 1);
        first.close();

        assertThat(second.get(30, TimeUnit.SECONDS).granted()).isTrue();
    }

    @Test
    void anInterruptEndsTheWaitAndIsKept() {
        guard.start();
        guard.tryReserve(500 * MB);
        Thread.currentThread().interrupt();

        assertThat(guard.tryReserve(500 * MB, Duration.ofMinutes(1)).granted()).isFalse();
        assertThat(Thread.interrupted()).isTrue();
    }
}
