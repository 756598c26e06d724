package dev.headroom.internal.admission;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.Priority;
import dev.headroom.internal.guard.Guard;
import dev.headroom.testing.FakeReadings;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdmissionStressTest {

    private static final int THREADS = 16;
    private static final int ROUNDS = 4000;

    @Test
    void racingAdmissionsReleasesAndReadingsKeepTheCountersRight() throws Exception {
        Guard guard = new Guard(new FakeReadings(), System::nanoTime, FakeReadings.defaults(), 8, List.of());
        Admission admission = guard.admission();
        List<Route> routes = List.of(
                admission.routes().named("heavy", 200 * MB),
                admission.routes().named("light", 30 * MB),
                admission.routes().named("learned", Route.LEARNED));
        AtomicLong held = new AtomicLong();
        AtomicLong mostHeld = new AtomicLong();
        AtomicLong granted = new AtomicLong();
        ExecutorService executor = Executors.newCachedThreadPool();
        Callable<Object> client = () -> {
            for (int i = 0; i < ROUNDS; i++) {
                Route route = routes.get(ThreadLocalRandom.current().nextInt(routes.size()));
                Ticket ticket = admission.admit(route, 0, Priority.NORMAL, 0);
                if (ticket.granted()) {
                    granted.incrementAndGet();
                    mostHeld.accumulateAndGet(held.addAndGet(ticket.shape().prior()), Math::max);
                    Thread.yield();
                    held.addAndGet(-ticket.shape().prior());
                }
                if (i % 8 == 0) {
                    executor.execute(ticket::close);
                }
                ticket.close();
            }
            return null;
        };
        guard.start();
        try {
            for (Future<Object> result : executor.invokeAll(Collections.nCopies(THREADS, client))) {
                result.get();
            }
            executor.shutdown();
            assertThat(executor.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        } finally {
            guard.stop();
        }

        assertThat(mostHeld.get())
                .isBetween(200 * MB, 750 * MB + guard.snapshot().heap().bounds().stretch());
        assertThat(admission.reserved()).isZero();
        assertThat(routes.stream().flatMap(Route::shapes)).allMatch(Shape::idle);
        assertThat(admission.counts().admitted()).isEqualTo(granted.get());
        assertThat(admission.counts().refused()).isEqualTo(THREADS * ROUNDS - granted.get());
    }

    @Test
    void aWaiterWhoseThreadMeetsAnErrorLeavesNothingBehind() {
        AtomicInteger callsUntilError = new AtomicInteger(Integer.MAX_VALUE);
        LongSupplier clock = () -> {
            if (callsUntilError.decrementAndGet() == 0) {
                throw new OutOfMemoryError("while waiting");
            }
            return System.nanoTime();
        };
        Admission admission = new Guard(new FakeReadings(), clock, FakeReadings.defaults(), 8, List.of()).admission();
        Route route = admission.routes().named("heavy", 500 * MB);
        Ticket first = admission.admit(route, 0, Priority.NORMAL, 0);

        callsUntilError.set(2);
        assertThatThrownBy(() -> admission.admit(route, 0, Priority.NORMAL, 0)).hasMessage("while waiting");
        first.close();

        assertThat(admission.reserved()).isZero();
        assertThat(route.shapes()).allMatch(Shape::idle);
    }

    @Test
    void repricingATicketWhileTwoThreadsReleaseItLosesNothing() throws Exception {
        FakeReadings readings = new FakeReadings();
        Admission admission = new Guard(readings, System::nanoTime, FakeReadings.defaults(), 8, List.of()).admission();
        Route route = admission.routes().named("declared", 1);
        for (int round = 0; round < 20; round++) {
            List<Ticket> tickets = Stream.generate(() -> admission.offer(route, 0, Priority.NORMAL, 0))
                    .limit(10_000)
                    .toList();
            CompletableFuture<Void> racing = CompletableFuture.runAsync(() -> tickets.forEach(ticket -> {
                ticket.reprice(100);
                ticket.reprice(7);
                ticket.close();
            }));
            long lowest = 0;
            for (Ticket ticket : tickets) {
                ticket.close();
                lowest = Math.min(lowest, admission.reserved());
            }
            racing.get();
            admission.arrivals();

            assertThat(List.of(admission.reserved(), lowest, (long) route.inFlight()))
                    .containsOnly(0L);
        }
    }
}
