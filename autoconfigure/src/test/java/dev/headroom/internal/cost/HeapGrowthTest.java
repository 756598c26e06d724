package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A shape's first request has allocated 100 MB on a heap of 1,000 MB, and a collection has found 20 MB. */
class HeapGrowthTest {

    private final Requests requests = new Requests();
    private final Requests.Request first = requests.start(100 * MB);

    @BeforeEach
    void measureOnce() {
        grow(100);
        requests.collect(20 * MB);
    }

    @Test
    void eachCollectionThatFindsMoreKeepsTheHeapFillingForFiveSeconds() {
        grow(4000);
        requests.collect(30 * MB);
        grow(4900);
        assertThat(requests.price().filling()).isTrue();

        grow(100);
        assertThat(requests.price().filling()).isFalse();
    }

    @Test
    void aRiseWithinACollectionsErrorDoesNotCount() {
        grow(4000);
        requests.collect(25 * MB);
        grow(1000);

        assertThat(requests.price().filling()).isFalse();
    }

    @Test
    void aFigureThatFallsAndReturnsIsNoRise() {
        requests.collect(5 * MB);
        grow(4000);
        requests.collect(20 * MB);
        grow(1000);

        assertThat(requests.price().filling()).isFalse();
    }

    @Test
    void aSecondRequestThatHoldsAsMuchIsNoRise() {
        requests.start(100 * MB);
        grow(4000);
        requests.collect(40 * MB);
        grow(1000);

        assertThat(requests.price().filling()).isFalse();
    }

    @Test
    void oneCollectionIsAskedForBeforeTheTimeIsUp() {
        grow(3900);
        assertThat(requests.price().worthMeasuring()).isFalse();

        grow(100);
        assertThat(requests.price().worthMeasuring()).isTrue();

        requests.collect(20 * MB);
        assertThat(requests.price().worthMeasuring()).isFalse();
    }

    @Test
    void theHeapIsNoLongerFillingOnceTheRequestStopsGrowing() {
        requests.read(300);

        assertThat(requests.price().filling()).isFalse();
    }

    /** Has the first request allocate 10 MB a second for so long. */
    private void grow(long millis) {
        for (long passed = 0; passed < millis; passed += 100) {
            first.allocate(MB);
            requests.read(100);
        }
    }
}
