package dev.headroom.internal.admission;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.concurrent.atomic.AtomicLong;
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
                Ticket ticket = admission.admit(route, Priority.NORMAL, 0);
                if (ticket.granted()) {
                    granted.incrementAndGet();
                    mostHeld.accumulateAndGet(held.addAndGet(Math.max(0, route.declared)), Math::max);
                    Thread.yield();
                    held.addAndGet(-Math.max(0, route.declared));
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

        Room room = admission.door.heap.room;
        assertThat(mostHeld.get())
                .isBetween(200 * MB, room.size() + room.bounds().stretch());
        assertThat(admission.reserved()).isZero();
        assertThat(routes).allMatch(route -> route.inFlight.get() == 0 && route.waiting == 0);
        assertThat(admission.counts().admitted()).isEqualTo(granted.get());
        assertThat(admission.counts().refused()).isEqualTo(THREADS * ROUNDS - granted.get());
    }

    @Test
    void whatARequestLeavesBehindStaysReservedOnceHoweverOftenItIsReleased() throws Exception {
        Budget budget = new Budget();
        List<Hold> holds = Stream.generate(Hold::new).limit(200_000).toList();
        holds.forEach(hold -> hold.resize(100, budget.reserved));
        Runnable releaseAll = () -> holds.forEach(hold -> budget.release(hold, 0.25));

        CompletableFuture<Void> racing = CompletableFuture.runAsync(releaseAll);
        releaseAll.run();
        racing.get();

        assertThat(List.of(budget.reserved.get(), budget.leftBehind.get())).containsOnly(25L * holds.size());
    }

    @Test
    void resizingAHoldWhileItIsReleasedLosesNothing() throws Exception {
        Budget budget = new Budget();
        AtomicLong total = budget.reserved;
        List<Hold> holds = Stream.generate(Hold::new).limit(200_000).toList();
        CompletableFuture<Void> resizing = CompletableFuture.runAsync(() -> holds.forEach(hold -> {
            hold.resize(100, total);
            hold.resize(7, total);
        }));
        long lowest = 0;
        for (Hold hold : holds) {
            budget.release(hold, 0);
            lowest = Math.min(lowest, total.get());
        }
        resizing.get();

        assertThat(List.of(total.get(), lowest)).containsOnly(0L);
    }
}
