package dev.headroom.internal.limiter;

import static dev.headroom.internal.limiter.ManualLimiter.admitted;
import static dev.headroom.internal.limiter.Work.Kind.MESSAGE;
import static dev.headroom.internal.limiter.Work.Kind.REQUEST;
import static dev.headroom.internal.limiter.Work.Kind.SCHEDULED;
import static dev.headroom.internal.limiter.Work.Kind.TASK;
import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.Heaps;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JobRuleTest {

    private final ManualLimiter heap = new ManualLimiter();

    @Test
    void aJobThatDoesNotFitWaitsForALongOneAndKeepsNothingOutMeanwhile() {
        heap.shortage = true;
        CompletableFuture<Permit> first = heap.offer(MESSAGE, 500);
        CompletableFuture<Permit> second = heap.offer(MESSAGE, 501);

        heap.pass(240);
        assertThat(second).isNotDone();
        assertThat(admitted(heap.offer(REQUEST, 100))).isTrue();

        heap.end(first);
        assertThat(admitted(second)).isTrue();
    }

    @Test
    void jobsThatCanNeverFitRunOneAtATimeAfterTenSeconds() {
        heap.restingMegabytes = 700;
        heap.pass(0);
        List<CompletableFuture<Permit>> jobs = List.of(heap.offer(MESSAGE, 400), heap.offer(MESSAGE, 401));

        heap.pass(9);
        assertThat(jobs).noneMatch(CompletableFuture::isDone);

        heap.pass(1);
        assertThat(jobs).map(ManualLimiter::admitted).containsExactly(true, false);
    }

    @Test
    void aJobThatHasWaitedLongKeepsNewCostlyRequestsOutUntilItHasRun() {
        CompletableFuture<Permit> request = heap.offer(REQUEST, 300);
        CompletableFuture<Permit> job = heap.offer(MESSAGE, 700);
        IntStream.range(0, 5).forEach(i -> heap.offer(MESSAGE, 700));
        heap.pass(10);

        assertThat(heap.offer(REQUEST, 300)).isNotDone();
        assertThat(admitted(heap.offer(REQUEST, 1))).isTrue();
        try (Permit reservation = heap.limiter.reserve(MB, 0)) {
            assertThat(reservation.granted()).isTrue();
        }

        heap.end(request);
        assertThat(admitted(job)).isTrue();
    }

    @Test
    void overlappingMessagesDoNotStarveALargeJob() {
        CompletableFuture<Permit> message = heap.offer(MESSAGE, 200);
        CompletableFuture<Permit> job = heap.offer(SCHEDULED, 700);
        heap.pass(10);

        assertThat(heap.offer(MESSAGE, 200)).isNotDone();
        heap.end(message);

        assertThat(admitted(job)).isTrue();
    }

    @Test
    void aJobThatNeverEndsHoldsAnotherUpForFiveMinutes() {
        heap.offer(MESSAGE, 500);
        CompletableFuture<Permit> job = heap.offer(SCHEDULED, 500);

        heap.pass(300);

        assertThat(admitted(job)).isTrue();
    }

    @Test
    void aRequestThatNeverEndsHoldsAJobUpForThirtySeconds() {
        heap.offer(REQUEST, 300);
        CompletableFuture<Permit> job = heap.offer(MESSAGE, 700);

        heap.pass(29);
        assertThat(job).isNotDone();

        heap.pass(1);
        assertThat(admitted(job)).isTrue();
    }

    @Test
    void tasksThatTheirCallerWaitsForRunInTurnThoughTheyDoNotFitBesideIt() {
        heap.offer(SCHEDULED, 500);
        List<CompletableFuture<Permit>> tasks = Stream.generate(() -> heap.offer(TASK, 400, Origin.NONE, () -> true))
                .limit(2)
                .toList();

        heap.pass(0.2);

        assertThat(tasks).map(ManualLimiter::admitted).containsExactly(true, false);
    }

    @Test
    void onAFullHeapALightScheduledMethodRunsAndALightMessageWaits() {
        heap.restingMegabytes = 900;
        heap.pass(0);

        assertThat(admitted(heap.offer(SCHEDULED, 5))).isTrue();
        assertThat(heap.offer(MESSAGE, 5)).isNotDone();
    }

    @Test
    void whatCodeReservesInsideAJobIsNotCountedTwice() {
        Permit job = heap.offer(MESSAGE, 500).join();
        CurrentWork.swap(job);
        try (Permit inner = heap.limiter.reserve(600 * MB, 0)) {
            assertThat(inner.granted()).isTrue();
            assertThat(heap.limiter.reserved()).isEqualTo(600 * MB);

            heap.limiter.update(Heaps.capacity(100, false, 0), Map.of(job, 500 * MB));
            assertThat(heap.limiter.reserved()).isEqualTo(600 * MB);
        } finally {
            CurrentWork.swap(null);
        }
        heap.limiter.update(Heaps.capacity(100, false, 0), Map.of(job, 500 * MB));
        assertThat(heap.limiter.reserved()).isEqualTo(500 * MB);
    }

    @Test
    void aRequestKeepsItsReservationUntilItsTaskHasEnded() {
        Permit request = heap.offer(REQUEST, 300).join();
        JoinedTask task = JoinedTask.join(request);

        request.close();
        request.close();
        assertThat(heap.limiter.reserved()).isEqualTo(300 * MB);
        assertThat(JoinedTask.join(request)).isNull();

        task.close();
        assertThat(heap.limiter.reserved()).isZero();
    }
}
