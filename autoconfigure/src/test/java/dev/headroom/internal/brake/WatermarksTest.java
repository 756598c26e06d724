package dev.headroom.internal.brake;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class WatermarksTest {

    @Test
    void requestsTakeTurnsFromNinetyPercentAndNoneGoesOnFromNinetyFour() {
        Watermarks marks = new Watermarks(1000, 1000, 1000, 0);

        assertThat(List.of(marks.soft(0), marks.hard(0))).containsExactly(900.0, 940.0);
    }

    @Test
    void anArrayThatIsTooLargeForEdenMustFitInTheOldGeneration() {
        Watermarks marks = new Watermarks(1000, 1000, 670, 0);

        assertThat(List.of(marks.hard(300), marks.hard(400))).containsExactly(940.0, 670.0);
    }

    @Test
    void besideOtherRequestsAnArrayNeedsUpToThreeTimesItsSize() {
        Watermarks marks = new Watermarks(1000, 1000, 1000, 200);

        assertThat(List.of(marks.hard(0), marks.hard(50), marks.hard(300))).containsExactly(940.0, 840.0, 740.0);
        assertThat(List.of(marks.slack(100, 100), marks.slack(750, 750))).containsExactly(266L, 50L);
        assertThat(marks.alone().hard(300)).isEqualTo(940);
    }

    @Test
    void onlyALargeArrayIsWorthACollectionFirst() {
        Watermarks marks = new Watermarks(1000, 1000, 1000, 0);

        assertThat(marks.garbageInTheWay(50, 890)).isFalse();
        assertThat(marks.garbageInTheWay(100, 890)).isTrue();
    }

    @Test
    void garbageIsCollectedFirstUnlessThreeTimesTheArrayIsFree() {
        Watermarks marks = new Watermarks(1000, 1000, 1000, 0);

        assertThat(marks.garbageInTheWay(100, 590)).isFalse();
        assertThat(marks.garbageInTheWay(100, 610)).isTrue();
    }
}
