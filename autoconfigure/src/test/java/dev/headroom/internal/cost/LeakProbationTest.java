package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.Usage;
import dev.headroom.testing.FakeReadings;
import org.junit.jupiter.api.Test;

class LeakProbationTest {

    private static final long LEAK_LIMIT = 820 * MB;

    private final LeakProbation probation = new LeakProbation();
    private Usage heap = Usage.of(FakeReadings.MAX, 0);
    private long resting = 100 * MB;

    private void allocateAndCollect(long growth, boolean full) {
        probation.add(200 * MB, 200 * MB, resting, resting);
        resting += growth;
        probation.judge(resting, full, heap, LEAK_LIMIT);
    }

    private void findNoGrowth(int times) {
        for (int i = 0; i < times; i++) {
            allocateAndCollect(0, true);
        }
    }

    @Test
    void aNewSourceIsClearedByTwoCollectionsThatFindNoGrowth() {
        allocateAndCollect(0, false);
        assertThat(probation.shareLeft()).isOne();

        allocateAndCollect(0, false);
        assertThat(probation.shareLeft()).isZero();
    }

    @Test
    void aLeakIsClearedOnceTheAllowanceExceedsWhatItHoldsBetweenCollections() {
        allocateAndCollect(100 * MB, true);
        // Thirteen steps of 1/64 of the heap exceed 200 MB.
        findNoGrowth(7 + 13);
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.LEAKING);

        allocateAndCollect(0, false);
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.CLEARED);
    }

    @Test
    void fromTheEighthOnEachCleanCollectionAllowsASourceThatHasLeakedALittleMore() {
        allocateAndCollect(100 * MB, true);
        findNoGrowth(7);
        assertThat(probation.shareLeft()).isOne();

        findNoGrowth(2);
        probation.add(100 * MB, 30 * MB, resting, resting);
        assertThat(probation.shareLeft()).isZero();

        probation.add(10 * MB, 3 * MB, resting, resting);
        assertThat(probation.shareLeft()).isOne();
    }

    @Test
    void theAllowanceIsLostWhenRestingMemoryRisesToTheLeakLimit() {
        allocateAndCollect(LEAK_LIMIT - MB - resting, true);
        findNoGrowth(8);
        assertThat(probation.shareLeft()).isZero();

        allocateAndCollect(2 * MB, true);
        assertThat(probation.shareLeft()).isOne();
    }

    @Test
    void restingMemoryThatStaysOverTheLeakLimitDoesNotKeepASourceFromBeingCleared() {
        allocateAndCollect(LEAK_LIMIT + MB - resting, true);
        findNoGrowth(21);

        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.CLEARED);
    }

    @Test
    void aSourceThatHasAllocatedLittleIsNotBlamedForGrowth() {
        probation.add(MB, MB, resting, resting);

        assertThat(probation.judge(resting + 300 * MB, true, heap, LEAK_LIMIT)).isFalse();
        assertThat(probation.phase()).isEqualTo(LeakProbation.Phase.UNTRIED);
    }

    @Test
    void aSourceIsNotBlamedForWhatMayHaveComeBeforeItRan() {
        probation.add(200 * MB, 200 * MB, resting, resting + 300 * MB);

        probation.judge(resting + 300 * MB, true, heap, LEAK_LIMIT);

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
        probation.add(MB, MB, 3000 * MB, 3000 * MB);

        assertThat(probation.shareLeft()).isEqualTo(0.25);
    }
}
