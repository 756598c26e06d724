package dev.headroom.internal.heap;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.Heaps;
import org.junit.jupiter.api.Test;

class EvidenceTest {

    private final Evidence evidence = new Evidence();

    @Test
    void aCollectionThatFindsUnderHalfOfTheLimitShowsNoShortage() {
        evidence.measured(420 * MB, Heaps.BOUNDS);

        assertThat(evidence.measuredWithin(10)).isTrue();
        assertThat(evidence.shortageWithin(10)).isFalse();
    }

    @Test
    void aShortageExpires() {
        evidence.measured(430 * MB, Heaps.BOUNDS);
        assertThat(evidence.shortageWithin(10)).isTrue();

        evidence.advance(10);
        assertThat(evidence.shortageWithin(10)).isFalse();
    }
}
