package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.Priority;
import dev.headroom.internal.guard.Guard;
import dev.headroom.testing.FakeReadings;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

class LimiterStressTest {

    private static final int THREADS = 16;
    private static final int ROUNDS = 2000;

    @Test
    void racingAdmissionsReleasesAndReadingsKeepTheCountersRight() throws Exception {
        Guard guard = new Guard(new FakeReadings(), System::nanoTime, FakeReadings.defaults(), 8, List.of());
        Limiter limiter = guard.limiter();
        List<Route> routes = List.of(
                limiter.routes().named("heavy", 200 * MB),
                limiter.routes().named("light", 30 * MB),
                limiter.routes().named("cheap", Route.LEARNED));
        AtomicLong held = new AtomicLong();
        AtomicLong mostHeld = new AtomicLong();
        AtomicLong granted = new AtomicLong();
        ExecutorService executor = Executors.newCachedThreadPool();
        Callable<Object> client = () -> {
            for (int i = 0; i < ROUNDS; i++) {
                Route route = routes.get(ThreadLocalRandom.current().nextInt(routes.size()));
                Permit permit = limiter.acquire(new Work(route, 0, Priority.NORMAL));
                if (permit.granted()) {
                    granted.incrementAndGet();
                    long cost = permit.shape().price().cost();
                    mostHeld.accumulateAndGet(held.addAndGet(cost), Math::max);
                    Thread.yield();
                    held.addAndGet(-cost);
                }
                if (i % 8 == 0) {
                    executor.execute(permit::close);
                }
                permit.close();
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
        assertThat(limiter.reserved()).isZero();
        assertThat(routes.stream().flatMap(Route::shapes))
                .allMatch(shape -> shape.inFlight() == 0 && shape.waiting == 0);
        assertThat(limiter.counts().admitted()).isEqualTo(granted.get());
        assertThat(limiter.counts().refused()).isEqualTo(THREADS * ROUNDS - granted.get());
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
        Limiter limiter = new Guard(new FakeReadings(), clock, FakeReadings.defaults(), 8, List.of()).limiter();
        Work work = new Work(limiter.routes().named("heavy", 500 * MB), 0, Priority.NORMAL);
        Permit first = limiter.acquire(work);

        callsUntilError.set(2);
        assertThatThrownBy(() -> limiter.acquire(work)).hasMessage("while waiting");
        first.close();

        assertThat(limiter.reserved()).isZero();
        assertThat(work.route().shapes()).allMatch(shape -> shape.inFlight() == 0 && shape.waiting == 0);
    }
}
