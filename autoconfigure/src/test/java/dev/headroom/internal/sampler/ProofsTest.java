package dev.headroom.internal.sampler;

import static dev.headroom.internal.sampler.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Sweep;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is taken for sure to rest. Each byte too many there makes requests seem to hold a byte less. */
class ProofsTest {

    private final Timeline timeline = new Timeline();
    private final Proofs proofs = new Proofs();
    private long now;

    ProofsTest() {
        proofs.used(70 * MB, 0, Times.SECOND);
    }

    /** Runs for 600 ms, and ends with a major cycle of 400 ms that leaves 150 MB. */
    private double sureAfter(Depth depth, double releasedEarlyInTheCycle, int open) {
        for (int step = 1; step <= 6; step++) {
            now += 100 * Times.MILLISECOND;
            timeline.add(new Timeline.Mark(now, 0, 0, step == 3 ? releasedEarlyInTheCycle : 0, open, List.of()), MB);
        }
        proofs.learn(timeline.moment(new Sweep(depth, 150 * MB, 200 * Times.MILLISECOND)), depth.exact(), 0, MB, now);
        return proofs.sure();
    }

    @Test
    void whatARequestHeldWhenAMajorCycleBeganIsNotSureToRest() {
        assertThat(sureAfter(Depth.FULL, 80 * MB, 0)).isLessThan(70.0 * MB);
        assertThat(sureAfter(Depth.FULL, 0, 0)).isEqualTo(150.0 * MB);
    }

    @Test
    void theBuffersOfACrowdGoWhenItDoes() {
        assertThat(sureAfter(Depth.FULL, 0, 600)).isEqualTo(150.0 * MB);
        assertThat(sureAfter(Depth.PARTIAL, 0, 150)).isBetween(100.0 * MB, 110.0 * MB);
    }

    @Test
    void whatAClearingOfSoftReferencesLeavesIsNotSureToRest() {
        assertThat(sureAfter(Depth.SOFT, 0, 0)).isLessThan(70.0 * MB);
    }
}
