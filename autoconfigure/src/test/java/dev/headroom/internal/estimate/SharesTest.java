package dev.headroom.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SharesTest {

    private static final double MB = 1 << 20;
    private static final long ROOM = 180 << 20;

    private final Shares shares = new Shares();

    /** Returns the estimate after some requests have ended, one for each reading. */
    private double end(int count, double megabytes, int inFlight) {
        double estimate = 0;
        for (int i = 0; i < count; i++) {
            shares.ended(megabytes * MB);
            estimate = shares.estimate(inFlight, ROOM);
        }
        return estimate / MB;
    }

    @Test
    void theQuickRequestsOfAWaveDoNotLowerTheEstimate() {
        shares.sharedOut(22 * 4 * MB, 2, 0);
        end(2, 4, 2);
        end(20, 4, 20);

        shares.sharedOut(12 * 4 * MB, 20, 0);

        assertThat(end(12, 1.2, 40)).isCloseTo(4, within(0.1));
    }

    @Test
    void wholeWavesOfSmallerRequestsDo() {
        shares.sharedOut((42 * 4 + 400) * MB, 20, 0);
        end(42, 4, 20);

        assertThat(end(400, 1, 20)).isLessThan(1.2);
    }

    @Test
    void firstRequestsAmidABurstOfConnectionsAreDoubtedUntilOthersHaveEnded() {
        shares.sharedOut(4 * MB, 2, 30 * MB);

        assertThat(end(2, 2, 2)).isEqualTo(4);

        shares.sharedOut(60 * 2 * MB, 20, 0);
        assertThat(end(60, 2, 20)).isCloseTo(2, within(0.1));
    }

    @Test
    void firstRequestsThatOutstayedOthersAreNotTakenToHaveLoadedClasses() {
        shares.sharedOut(16 * MB, 2, 0);
        shares.sharedOut(64 * MB, 10, 0);
        end(2, 20, 10);

        assertThat(end(8, 5, 10)).isCloseTo(8, within(0.1));
    }

    @Test
    void theFirstToEndDoNotSetTheEstimateWhileAnotherHasALargerShare() {
        shares.sharedOut(24 * MB, 4, 0);
        shares.seen(9 * MB);

        assertThat(end(2, 3, 4)).isEqualTo(9);
    }

    @Test
    void aRequestThatRanAloneClearsTheRouteOfWhatAJobAllocatedAtItsStart() {
        shares.sharedOut(24 * MB, 2, 0);
        end(2, 12, 2);

        shares.sharedOut(0, 1, 0);

        assertThat(end(2, 0, 1)).isLessThan(6);
    }

    @Test
    void classesThatTheFirstRequestsLoadedAreNotChargedToACheapRoute() {
        shares.sharedOut(100 * MB, 2, 0);
        end(2, 50, 400);

        shares.sharedOut(4 * MB, 20, 0);

        assertThat(end(40, 0.01, 400)).isLessThan(0.5);
    }
}
