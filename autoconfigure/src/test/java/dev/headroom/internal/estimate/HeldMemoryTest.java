package dev.headroom.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeldMemoryTest {

    private static final long SECOND = 1_000_000_000;
    private static final double DOUBT = 10;

    private final HeldMemory held = new HeldMemory();
    private final Cost cost = new Cost();

    private boolean concurrent;

    private void collect(double live, List<Seen> routes, int second) {
        Moments.Described moment = new Moments.Described(live, 0, 200, routes, List.of(), concurrent);
        held.observe(moment, true, true, DOUBT, second * SECOND);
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

    @ParameterizedTest
    @CsvSource({"90, 0.40", "15, 0.15", "5, 0.10"})
    void aConcurrentCollectionIsDoubtedByTwoDeadRequestsIfThatMuchRests(double resting, double share) {
        concurrent = true;
        cost.holding.allocation = 20;
        collect(resting, List.of(), 0);
        collect(resting, List.of(), 1);

        collect(resting, List.of(new Seen(cost, 5, 100, 100, 100, 0, true)), 2);

        assertThat(cost.holding.share).isCloseTo(share, within(0.01));
    }
}
