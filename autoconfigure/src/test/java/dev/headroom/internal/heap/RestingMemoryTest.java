package dev.headroom.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import org.junit.jupiter.api.Test;

class RestingMemoryTest {

    private final RestingMemory resting = new RestingMemory();

    RestingMemoryTest() {
        resting.advance(0, 100);
        collect(GcKind.FULL, 100, 0);
    }

    private void collect(GcKind kind, long usedAfter, long held) {
        GcEvent gc = new GcEvent(kind, usedAfter, 0);
        resting.updateFloor(gc, held, held);
        resting.updateEstimate(gc, held, held);
        resting.confirm(gc, held);
    }

    @Test
    void whatWorkInFlightHoldsDoesNotRest() {
        collect(GcKind.FULL, 500, 400);

        assertThat(resting.estimate()).isEqualTo(100);
        assertThat(resting.confirmed()).isEqualTo(100);
    }

    @Test
    void aYoungCollectionRaisesTheEstimateAndConfirmsNothing() {
        collect(GcKind.PARTIAL, 900, 0);

        assertThat(resting.estimate()).isEqualTo(900);
        assertThat(resting.confirmed()).isEqualTo(100);
    }

    @Test
    void whatEndedWorkMayHaveLeftInTheOldGenerationDoesNotRaiseTheFloor() {
        resting.released(400);
        collect(GcKind.PARTIAL, 500, 0);

        assertThat(resting.floor()).isEqualTo(100);
    }

    @Test
    void aFullCollectionThatIsReportedOneReadingAfterWorkEndedDoesNotConfirmWhatItHeld() {
        resting.released(400);
        resting.advance(0, 500);
        collect(GcKind.FULL, 500, 0);

        assertThat(resting.confirmed()).isEqualTo(100);

        resting.advance(0, 500);
        collect(GcKind.FULL, 500, 0);

        assertThat(resting.confirmed()).isEqualTo(500);
    }

    @Test
    void theEstimateNeverExceedsTheHeapInUse() {
        resting.advance(700, 300);

        assertThat(resting.estimate()).isEqualTo(300);
    }

    @Test
    void anyCollectionShowsRelief() {
        collect(GcKind.FULL, 900, 0);
        collect(GcKind.PARTIAL, 200, 0);
        resting.advance(0, 200);

        assertThat(resting.confirmed()).isEqualTo(200);
    }
}
