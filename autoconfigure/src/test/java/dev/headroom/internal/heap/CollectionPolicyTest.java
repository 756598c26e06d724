package dev.headroom.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.GcKind;
import dev.headroom.testing.FakeReadings;
import dev.headroom.testing.Heaps;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class CollectionPolicyTest {

    private static final HeapFigures HEAP = Heaps.figures(600, 600);
    private static final Demand REFUSING = Demand.NONE.withWait(0, true);

    private final CollectionPolicy policy = new CollectionPolicy();
    private final FakeReadings readings = new FakeReadings();

    private static Demand waited(long millis) {
        return Demand.NONE.withWait(Duration.ofMillis(millis).toNanos(), false);
    }

    private void pass(long millis) {
        readings.unasked = GcKind.NONE;
        policy.update(readings.read(), Duration.ofMillis(millis).toNanos(), HEAP);
    }

    @Test
    void whileNothingIsKeptOutNoneIsNeeded() {
        assertThat(policy.needed(Demand.NONE, Heaps.figures(840, 100))).isEqualTo(GcKind.NONE);
    }

    @Test
    void oneIsNeededOnceAWaitHasCostAsMuchAsItsPauseWould() {
        assertThat(policy.needed(waited(200), HEAP)).isEqualTo(GcKind.NONE);
        assertThat(policy.needed(waited(400), HEAP)).isEqualTo(GcKind.FULL);
    }

    @Test
    void whileRequestsAreRefusedOneASecondLooksForRelief() {
        readings.collect(policy.ask(GcKind.FULL, HEAP, 0));
        assertThat(policy.needed(REFUSING, HEAP)).as("while one runs").isEqualTo(GcKind.NONE);
        pass(10);
        pass(900);
        assertThat(policy.needed(REFUSING, HEAP)).isEqualTo(GcKind.NONE);

        pass(100);
        assertThat(policy.needed(REFUSING, HEAP)).isEqualTo(GcKind.FULL);
    }

    @Test
    void aHeapThatTheContainerCannotHoldIsNeverFilled() {
        assertThat(policy.softCacheSuspected(HEAP)).isFalse();
        assertThat(policy.ask(GcKind.FULL, HEAP, 0).mayFillHeap()).isFalse();
    }
}
