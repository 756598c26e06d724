package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.Usage;
import dev.headroom.testing.FakeReadings;
import org.junit.jupiter.api.Test;

class LeakProbationTest {

    private final LeakProbation probation = new LeakProbation();
    private Usage heap = Usage.of(FakeReadings.MAX, 0);
    private long resting = 100 * MB;

    private void allocateAndCollect(long growth, boolean full) {
        probation.add(200 * MB, resting, resting);
        resting += growth;
        probation.judge(resting, full, heap);
    }

    @Test
    void aNewSourceIsClearedByTwoCollectionsThatFindNoGrowth() {
        allocateAndCollect(0, false);
        assertThat(probation.shareLeft()).isOne();

        allocateAndCollect(0, false);
        assertThat(probation.shareLeft()).isZero();
    }

    @Test
    void aLeakThatAFullCollectionHasShownTakesEightToClear() {
        allocateAndCollect(100 * MB, true);
        for (int i = 0; i < 7; i++) {
            allocateAndCollect(0, false);
        }
        assertThat(probation.shareLeft()).isOne();

        allocateAndCollect(0, false);
        assertThat(probation.shareLeft()).isZero();
    }

    @Test
    void aSourceThatHasAllocatedLittleIsNotBlamedForGrowth() {
        probation.add(MB, resting, resting);

        assertThat(probation.judge(resting + 300 * MB, true, heap)).isFalse();
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.UNTRIED);
    }

    @Test
    void aSourceIsNotBlamedForWhatMayHaveComeBeforeItRan() {
        probation.add(200 * MB, resting, resting + 300 * MB);

        probation.judge(resting + 300 * MB, true, heap);

        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.UNTRIED);
    }

    @Test
    void growthIsALeakOnlyOnceItExceedsTheCollectorsDrift() {
        heap = new Usage(FakeReadings.MAX, FakeReadings.MAX, 90 * MB, 0, 0);

        allocateAndCollect(100 * MB, true);
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.UNTRIED);

        allocateAndCollect(100 * MB, true);
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.LEAKING);
    }

    @Test
    void growthThatIsMostOfTheAllocationIsNotPutDownToDrift() {
        heap = new Usage(FakeReadings.MAX, FakeReadings.MAX, 90 * MB, 0, 0);

        allocateAndCollect(120 * MB, true);

        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.LEAKING);
    }

    @Test
    void whereMuchRestsANewSourceIsAssumedToLeaveOnlyAQuarter() {
        probation.add(MB, 3000 * MB, 3000 * MB);

        assertThat(probation.shareLeft()).isEqualTo(0.25);
    }
}
