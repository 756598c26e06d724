package dev.headroom.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegionWasteTest {

    private long allocated;
    private final RegionWaste waste = new RegionWaste(List.of(), 1000, () -> 780, () -> allocated);

    private void collectAfter(long... allocations) {
        for (long bytes : allocations) {
            allocated += bytes;
            waste.forcedCollection(0);
        }
    }

    @Test
    void forcedCollectionsWithLittleBetweenThemLowerTheCeilingForAWhile() {
        collectAfter(500, 5, 5);

        assertThat(waste.ceiling(0)).isEqualTo(780);
        assertThat(waste.ceiling(Duration.ofSeconds(5).toNanos())).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void thoseThatAClearingOfSoftReferencesForcesDoNot() {
        collectAfter(500, 0, 0);
        waste.filling(0);
        collectAfter(0, 0, 0);

        assertThat(waste.ceiling(0)).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void forcedCollectionsThatMakeRoomDoNot() {
        collectAfter(500, 0, 200, 0, 200);

        assertThat(waste.ceiling(0)).isEqualTo(Long.MAX_VALUE);
    }
}
