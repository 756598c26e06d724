package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.heap.Mode;
import dev.headroom.testing.FakeReadings;
import dev.headroom.testing.Heaps;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The queue, the books and the callbacks, with a capacity that the test sets. */
class LimiterTest {

    private long now;
    private final FakeReadings readings = new FakeReadings();
    private final Limiter limiter = new Limiter(readings, () -> now, () -> {});

    LimiterTest() {
        read();
    }

    private void read() {
        limiter.update(Heaps.capacity(100, false, now), Map.of());
    }

    private CompletableFuture<Permit> offer(long megabytes, Priority priority) {
        return limiter.acquireAsync(new Work(limiter.routes().named("route" + megabytes, megabytes * MB), 0, priority));
    }

    private CompletableFuture<Permit> offer(long megabytes) {
        return offer(megabytes, Priority.NORMAL);
    }

    /** Ends a request, and takes the reading that shows its memory to be free. */
    private void end(CompletableFuture<Permit> request) {
        request.join().close();
        limiter.takeActivity();
        read();
    }

    @Test
    void aWaiterIsCompletedByCallbackWhenRoomComesFree() {
        CompletableFuture<Permit> first = offer(400);
        CompletableFuture<Boolean> second = offer(400).thenApply(Permit::granted);
        assertThat(second).isNotDone();

        end(first);

        assertThat(second).isCompletedWithValue(true);
        assertThat(limiter.reserved()).isEqualTo(400 * MB);
    }

    @Test
    void waitersAreServedByPriorityAndThenInOrder() {
        CompletableFuture<Permit> running = offer(420);
        CompletableFuture<Permit> first = offer(420);
        CompletableFuture<Permit> second = offer(420);
        CompletableFuture<Permit> critical = offer(420, Priority.CRITICAL);

        end(running);
        assertThat(List.of(critical.isDone(), first.isDone())).containsExactly(true, false);
        end(critical);
        assertThat(List.of(first.isDone(), second.isDone())).containsExactly(true, false);
    }

    @Test
    void aWaiterThatIsWithdrawnKeepsNoPlaceAndNoReservation() {
        CompletableFuture<Permit> first = offer(400);
        offer(400).cancel(false);

        end(first);

        assertThat(limiter.waiting()).isZero();
        assertThat(limiter.reserved()).isZero();
    }

    @Test
    void smallRequestsLeaveRoomForTheOnlyWaiterOfALargeRoute() {
        for (int i = 0; i < 10; i++) {
            offer(40);
        }
        assertThat(offer(500)).isNotDone();

        assertThat(offer(40)).isNotDone();
    }

    @Test
    void theSamplerIsGivenEveryPermitUntilItHasGotThroughAReading() {
        limiter.standDown(Mode.ENFORCE);
        Permit permit = offer(100).join();
        limiter.takeActivity();
        assertThat(limiter.takeActivity().admitted()).containsExactly(permit);

        read();
        assertThat(limiter.takeActivity().admitted()).isEmpty();
    }

    @Test
    void closingAPermitTwiceReleasesItOnce() {
        offer(100);
        Permit permit = offer(100).join();
        permit.close();
        permit.close();

        assertThat(limiter.reserved()).isEqualTo(100 * MB);
    }

    @Test
    void aCheapRequestIsOnlyCounted() {
        offer(0).join().close();

        assertThat(limiter.counts().admitted()).isOne();
        assertThat(limiter.takeActivity().admitted()).isEmpty();
    }

    @Test
    void aCheapRequestThatStillRunsAtAReadingIsHandedToTheSampler() {
        Permit permit = offer(0).join();

        assertThat(limiter.takeActivity().admitted()).containsExactly(permit);
    }

    @Test
    void aCheapRequestThatTurnedOutLargeIsHandedToTheSampler() {
        Permit permit = offer(0).join();
        readings.allocated += 50 * MB;
        permit.close();

        assertThat(limiter.takeActivity().admitted()).containsExactly(permit);
    }
}
