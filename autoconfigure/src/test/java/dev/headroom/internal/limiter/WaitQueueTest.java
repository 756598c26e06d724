package dev.headroom.internal.limiter;

import static dev.headroom.internal.limiter.ManualLimiter.admitted;
import static dev.headroom.internal.limiter.ManualLimiter.refused;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The order of the queue, on a route that has room for one request at a time. */
class WaitQueueTest {

    private final ManualLimiter heap = new ManualLimiter();
    private final CompletableFuture<Permit> running = request(1, 1);

    private CompletableFuture<Permit> request(long url, long caller) {
        return heap.offer(Work.Kind.REQUEST, 500, new Origin.Fixed(url, caller, null), Work.NOT_AWAITED);
    }

    private List<CompletableFuture<Permit>> crowd(int size) {
        return Stream.generate(() -> request(1, 1)).limit(size).toList();
    }

    @Test
    void aUrlWithLittleInFlightGoesFirstThoughAllComeFromOneProxy() {
        List<CompletableFuture<Permit>> crowd = crowd(20);
        CompletableFuture<Permit> other = request(2, 1);

        heap.end(running);

        assertThat(admitted(other)).isTrue();
        assertThat(crowd).noneMatch(CompletableFuture::isDone);
    }

    @Test
    void aCallerWithLittleInFlightGoesFirst() {
        crowd(20);
        CompletableFuture<Permit> other = request(1, 2);

        heap.end(running);

        assertThat(admitted(other)).isTrue();
    }

    @Test
    void whenThreadsRunShortTheCallerWithMostMakesWay() {
        List<CompletableFuture<Permit>> crowd = crowd(150);

        CompletableFuture<Permit> other = request(1, 2);

        assertThat(other).isNotDone();
        assertThat(crowd).filteredOn(ManualLimiter::refused).hasSize(1);
    }

    @Test
    void ofABurstTheFirstFewWaitOnAndTheRestAreRefusedEarly() {
        List<CompletableFuture<Permit>> crowd = crowd(20);

        heap.pass(1.5);

        assertThat(crowd.subList(0, 8)).noneMatch(CompletableFuture::isDone);
        assertThat(crowd.subList(8, 20)).allMatch(ManualLimiter::refused);
    }

    @Test
    void whileRequestsAreRefusedTheNewestGoesFirstAndTheOthersLearnWithinTwoSeconds() {
        crowd(3);
        heap.pass(2);
        CompletableFuture<Permit> older = request(1, 1);
        heap.pass(0.5);
        CompletableFuture<Permit> newer = request(1, 1);

        heap.end(running);
        heap.pass(1);

        assertThat(admitted(newer)).isTrue();
        assertThat(refused(older)).isTrue();
    }

    @Test
    void onceRefusalsHaveEndedTheOldestGoesFirstAgain() {
        crowd(3);
        heap.pass(2);
        heap.pass(3);
        List<CompletableFuture<Permit>> later = crowd(2);

        heap.end(running);

        assertThat(later).map(ManualLimiter::admitted).containsExactly(true, false);
    }

    @Test
    void aFlowIsForgottenWithItsLastWork() {
        Flows flows = new Flows();
        Route route = heap.limiter.routes().named("any", 0);
        Flows.Membership staying = flows.join(route, 1, 0);

        IntStream.range(1, 10_000)
                .forEach(caller -> flows.join(route, 1, caller).leave());

        assertThat(staying.load()).isEqualTo(2);
        assertThat(flows.size()).isEqualTo(2);
    }
}
