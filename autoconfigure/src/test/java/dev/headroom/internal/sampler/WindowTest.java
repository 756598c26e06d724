package dev.headroom.internal.sampler;

import static dev.headroom.internal.sampler.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.limit.Limits;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** How soon, and on what evidence, a crowd is let in. */
class WindowTest {
    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB).onPlatformThreads(true);

    @Test
    void aCrowdOfIdleRequestsIsBelievedAfterASecond() {
        Crowd polls = simulation.add(500, 0, simulation.learned("poll", 3000));
        simulation.run(0.9);
        assertThat(simulation.snapshot.inFlight()).isOne();
        simulation.run(1.2);
        assertThat(simulation.snapshot.inFlight()).isEqualTo(500);
        assertThat(polls.refused).isZero();
    }

    @Test
    void aCrowdOfQuickRequestsIsInAfterAFewRoundsOfAnswers() {
        Crowd crowd = simulation.add(128, 0, simulation.learned("page", 5).times(8));
        simulation.run(1);
        assertThat(crowd.longestWait).isLessThan(600 * Times.MILLISECOND);
    }

    @Test
    void aBurstOfMoreRequestsThanSeatsOnAKnownRouteIsNotRefused() {
        simulation.add(1, 0, simulation.learned("page", 5).times(20));
        simulation.run(5);
        Crowd burst = simulation.add(300, 0, simulation.learned("page", 5).times(1));
        simulation.run(2);
        assertThat(burst.served).isEqualTo(300);
    }

    @Test
    void aStreamThatRunsForMinutesHoldsTheNextForSecondsOnly() {
        Crowd streams = simulation.add(4, 0, simulation.learned("feed", 30_000).churning(MB / 2));
        simulation.run(6);
        assertThat(simulation.snapshot.inFlight()).isGreaterThan(1);
        assertThat(streams.refused).isZero();
    }

    @Test
    void aBusyRouteWhoseRequestsAllTurnCostlyIsRepricedInTime() {
        Crowd crowd = simulation.add(150, 1, simulation.learned("busy", 40).holding(MB / 4));
        simulation.run(4);
        crowd.holds = 24 * MB;
        simulation.run(5);
        assertThat(simulation.heap.overflowed).isFalse();
    }

    @Test
    void aMaxWaitThatIsSetIsAHardCapOnASlowRoute() {
        Limits usual = simulation.limits;
        simulation.limits = new Limits(
                usual.mode(),
                usual.heapMinFree(),
                null,
                usual.directMinFree(),
                null,
                usual.off(),
                Duration.ofSeconds(1),
                true);
        simulation.run(0.2);
        Crowd crowd = simulation.add(
                4, 0, simulation.learned("slow", 500).holding(450 * MB).times(1));
        simulation.run(1.1);
        assertThat(crowd.refused).isEqualTo(3);
    }
}
