package dev.headroom.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SoftReferencePolicyTest {

    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final SoftReferencePolicy policy = new SoftReferencePolicy();

    private void clear(long frees) {
        policy.begin(900);
        policy.ended(900 - frees, SECOND, 1000);
    }

    @Test
    void aClearingThatFreesMuchMayBeRepeated() {
        clear(300);
        policy.advance(2 * SECOND);
        policy.refilled();

        assertThat(policy.helpful()).isTrue();
    }

    @Test
    void aClearingThatBuysLessTimeThanItTookIsNotRepeated() {
        clear(300);
        policy.advance(SECOND / 2);
        policy.refilled();

        assertThat(policy.worthTrying()).isFalse();
    }

    @Test
    void futileClearingsComeEverMoreSeldom() {
        List<Integer> minutes = new ArrayList<>();
        while (minutes.size() < 5) {
            clear(10);
            int waited = 0;
            for (; !policy.worthTrying(); waited++) {
                policy.advance(60 * SECOND);
            }
            minutes.add(waited);
        }

        assertThat(minutes).containsExactly(1, 3, 7, 10, 10);
    }
}
