package dev.headroom.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class AllocationWatchTest {

    private final Semaphore woken = new Semaphore(0);
    private final AllocationWatch watch = new AllocationWatch(woken::release);

    @Test
    void whileTheRoomCannotYetBeGoneTheTotalIsNotReadAgain() {
        watch.publish(0, 1L << 50);

        assertThat(watch.overdue(() -> 0)).isFalse();
        assertThat(watch.overdue(() -> 1L << 51)).isFalse();
    }

    @Test
    void onceTheRoomIsGoneACheckpointWakesTheSamplerAndWaitsForItsReading() {
        watch.publish(1000, 500);
        assertThat(watch.overdue(() -> 1500)).isTrue();

        CompletableFuture<Void> waiting = CompletableFuture.runAsync(watch::awaitReading);
        woken.acquireUninterruptibly();
        watch.publish(1500, 500);
        waiting.join();

        assertThat(watch.overdue(() -> 1500)).isFalse();
    }

    @Test
    void whenTheSamplerIsSilentOnlyOneWaitIsMade() {
        watch.publish(1000, 500);

        watch.awaitReading();

        assertThat(watch.overdue(() -> 9000)).isFalse();
    }
}
