package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.FakeReadings;
import org.junit.jupiter.api.Test;

class RetentionRatioTest {

    private final RetentionRatio ratio = new RetentionRatio();

    private void find(long megabytes) {
        ratio.lower(megabytes * MB, 400 * MB, 100 * MB, FakeReadings.MAX);
    }

    private long heldOf(long megabytes) {
        return Math.round(ratio.held(megabytes * MB) / MB);
    }

    @Test
    void oneCollectionDoesNotLowerIt() {
        find(0);

        assertThat(heldOf(100)).isEqualTo(100);
    }

    @Test
    void twoCollectionsLowerItToTheHigherOfTheirFiguresWithASafetyMargin() {
        find(100);
        find(50);

        assertThat(heldOf(100)).isBetween(31L, 35L);
    }

    @Test
    void whatSmallRequestsShowDoesNotCoverAFarLargerOne() {
        find(0);
        find(0);

        assertThat(heldOf(500)).isBetween(300L, 310L);
    }

    @Test
    void dataCanBeFoundToTakeTwiceItsSizeAndNoMore() {
        ratio.raise(900, 100);

        assertThat(heldOf(100)).isEqualTo(200);
    }

    @Test
    void requestsAreStreamingOnceTwoCollectionsHaveFoundNothing() {
        find(1);
        assertThat(ratio.streaming()).isFalse();
        find(1);

        assertThat(ratio.streaming()).isTrue();
        assertThat(ratio.seenHeld()).isFalse();
    }
}
