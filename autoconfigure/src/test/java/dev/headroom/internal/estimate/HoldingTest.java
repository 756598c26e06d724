package dev.headroom.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoldingTest {

    private static final long SECOND = 1_000_000_000;

    private final Cost cost = new Cost();
    private final Holding holding = cost.holding;

    /** Ten requests that have allocated 10 bytes each, and have stopped. */
    private final Seen seen = new Seen(cost, 10, 100, 100, 100, 0, false);

    @ParameterizedTest
    @CsvSource({"false, 0.6", "true, 1"})
    void onlyAnExactCollectionRefutesWhatAnEarlierOneShowed(boolean exact, double share) {
        holding.lower(seen, 50, 10, true, 0);
        holding.lower(seen, 150, 10, exact, SECOND);

        holding.lower(seen, 50, 10, true, 2 * SECOND);

        assertThat(holding.share).isCloseTo(share, within(0.01));
    }

    @Test
    void aThirdMoreThanEachRequestWasSeenToHoldStaysItsCostWhenItsAllocationTurnsOutSmaller() {
        holding.rescale(20);
        holding.lower(seen, 40, 10, true, 0);
        holding.lower(seen, 40, 10, true, SECOND);
        holding.seenToHold(60, 10);
        holding.proven = true;
        assertThat(holding.share).isCloseTo(0.5, within(0.01));

        holding.rescale(10);

        assertThat(holding.share).isCloseTo(0.8, within(0.01));
    }
}
