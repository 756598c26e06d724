package dev.headroom.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HeldMemoryTest {

    private static final long SECOND = 1_000_000_000;
    private static final double DOUBT = 10;

    private final HeldMemory held = new HeldMemory();
    private final Cost cost = new Cost();

    private void collect(double live, List<Seen> routes, int second) {
        held.observe(new Moments.Described(live, 0, 200, routes, List.of(), false), true, true, DOUBT, second * SECOND);
    }

    @Test
    void restingMemoryThatGoesUnderACrowdIsGivenBackToItsRouteOnceItIsMissed() {
        List<Seen> crowd = List.of(new Seen(cost, 20, 200, 200, 200, 0, true));
        collect(90, List.of(), 0);
        // The crowd holds 140 of its 200 throughout, and resting memory falls from 90 to 20.
        collect(90 + 140, crowd, 1);
        for (int second = 2; second < 30; second++) {
            collect(20 + 140, crowd, second);
        }
        assertThat(cost.holding.share).isLessThan(0.5);

        held.proofs.revise(20, DOUBT);

        assertThat(cost.holding.share).isBetween(0.7, 0.8);
    }
}
