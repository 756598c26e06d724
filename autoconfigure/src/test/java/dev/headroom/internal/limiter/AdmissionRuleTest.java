package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.cost.LeakProbation;
import dev.headroom.internal.cost.Price;
import dev.headroom.testing.Heaps;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdmissionRuleTest {

    /** Returns how many requests of one shape are admitted together. */
    private static int admitted(long resting, double cost, Priority priority) {
        AdmissionRule rule = new AdmissionRule(Heaps.BOUNDS, resting * MB);
        Price price = Heaps.measured(cost);
        int inFlight = 0;
        while (inFlight < 1000 && rule.fits(price, priority, inFlight, inFlight * price.cost())) {
            inFlight++;
        }
        return inFlight;
    }

    @Test
    void aCrowdLeavesRoomForThreeOfItsLargestRequests() {
        assertThat(admitted(100, 50, Priority.NORMAL)).isEqualTo(13);
    }

    @Test
    void aLoneRequestNeedsNoSpareRoom() {
        assertThat(admitted(500, 400, Priority.NORMAL)).isOne();
        assertThat(admitted(550, 400, Priority.NORMAL)).isZero();
    }

    @Test
    void aConfirmedCostCountsInFullUnlessItCouldNeverFit() {
        assertThat(admitted(300, 700, Priority.NORMAL)).isZero();
        assertThat(admitted(100, 990, Priority.NORMAL)).isOne();
    }

    @Test
    void aLoneRequestIsNotKeptOutByACostThatNoCollectionHasConfirmed() {
        Price forecast = new Price(
                900 * MB, 900 * MB, 900 * MB, 0, 900 * MB, 0, LeakProbation.Phase.CLEARED, 1, 0, false, false, 0);

        assertThat(new AdmissionRule(Heaps.BOUNDS, 700 * MB).fits(forecast, Priority.NORMAL, 0, 0))
                .isTrue();
    }

    @Test
    void nearTheLimitCostlyRequestsStopBeforeCheapOnes() {
        assertThat(admitted(830, 2, Priority.NORMAL)).isZero();
        assertThat(admitted(830, 0.2, Priority.NORMAL)).isPositive();
    }

    @Test
    void aLightShapeIsAdmittedWhateverOthersHaveReserved() {
        AdmissionRule rule = new AdmissionRule(Heaps.BOUNDS, 100 * MB);

        assertThat(rule.fits(Heaps.measured(1), Priority.NORMAL, 10, 2000 * MB)).isTrue();
        assertThat(rule.fits(Heaps.measured(1), Priority.NORMAL, 20, 2000 * MB)).isFalse();
    }

    @Test
    void aLowerPriorityNeverGetsMoreThanAHigherOne() {
        for (long resting = 0; resting <= 1000; resting += 10) {
            for (double cost = 0.1; cost < 1000; cost *= 1.5) {
                assertThat(List.of(
                                admitted(resting, cost, Priority.LOW),
                                admitted(resting, cost, Priority.NORMAL),
                                admitted(resting, cost, Priority.CRITICAL)))
                        .as("%d MB resting and a cost of %f MB", resting, cost)
                        .isSorted();
            }
        }
    }
}
