package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.cost.LeakProbation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests whose memory outlasts them. */
class LeaksTest {

    @Test
    void socketsThatOpenAtOnceLeaveRoomForOtherRoutes() {
        Trial trial = Trial.concurrent(run ->
                run.run(15, 200, 0, run.learned("work", 600).holding(3 * MB).streaming()));

        trial.servedSome();
    }

    private static Crowd briefSocketsAndThenLastingOnes(Simulation run) {
        run.run(15, 10, 0, run.learned("work", 30).holding(3 * MB).streaming());
        run.stop();
        return run.run(8, 200, 0, run.learned("work", 600).holding(3 * MB).streaming());
    }

    @Test
    void socketsThatStayOpenOnARouteWhoseSocketsWereBrief() {
        Trial.of(LeaksTest::briefSocketsAndThenLastingOnes).servedSome();
    }

    @Test
    void noWaiterTakesTheRoomOfASocketThatIsReleasedWhileOpen() {
        Trial.concurrent(LeaksTest::briefSocketsAndThenLastingOnes).servedSome();
    }

    @Test
    void garbageSettlesInAHeapThatALeakHasFilled() {
        Trial trial = Trial.of(run -> {
            run.heap.drift = 24 * MB;
            Crowd crowd = run.run(8, 20, 0, run.learned("work", 5).leaving(MB / 2));
            run.afterStep = () -> run.heap.settled = Math.min(20 * MB, run.heap.settled + MB / 16);
            run.run(10);
            return crowd;
        });

        assertThat(trial.refused()).isPositive();
    }

    @Test
    void garbageSettlesInAHeapThatALeakHasFilledBeforeAnyCollection() {
        Simulation run = new Simulation(0, 256 * MB, 150 * MB).onPlatformThreads(true);
        run.heap.drift = 24 * MB;
        Crowd leak = run.run(3, 20, 0, run.learned("work", 5).leaving(MB / 2));
        run.afterStep = () -> run.heap.settled = Math.min(20 * MB, run.heap.settled + MB / 16);
        Crowd browse =
                run.run(10, 3, 0.1, run.learned("browse", 0).churning(MB / 16).thinking(5));

        assertThat(leak.refused).isPositive();
        assertThat(browse.refused).isZero();
    }

    @Test
    void aNewRouteThatLeavesNothingIsServedInTheRoomKeptForDrift() {
        Simulation run = new Simulation(0, 256 * MB, 198 * MB).onPlatformThreads(true);
        run.heap.drift = 24 * MB;
        Crowd crowd = run.run(15, 4, 0, run.learned("work", 5).holding(MB / 2));

        assertThat(crowd.refused).isZero();
        assertThat(crowd.served).isPositive();
    }

    @Test
    void garbageSettlesAndSwingsBesideARouteThatLeavesNothing() {
        Simulation run = new Simulation(0, 256 * MB, 160 * MB).onPlatformThreads(true);
        run.heap.drift = 24 * MB;
        run.afterStep = () -> run.heap.settled = (run.heap.now / Simulation.SECOND % 3 == 0 ? 12 : 22) * MB;
        Crowd crowd = run.run(30, 20, 3, run.learned("work", 10).churning(MB / 10));

        assertThat(crowd.refused).isZero();
        assertThat(crowd.served).isPositive();
    }

    @Test
    void sessionsExpireWhileMoreAreMade() {
        Trial trial = Trial.of(
                run -> run.run(20, 20, 0, run.learned("work", 5).leaving(MB / 2).staying(400)));

        trial.servedSome();
    }

    @Test
    void sessionsFillTheHeapInAFifthOfASecondAndAllExpireTogether() {
        Trial trial = Trial.of(run -> {
            run.run(1);
            return run.run(15, 16, 0, run.learned("work", 0).leaving(MB).staying(300));
        });

        trial.servedSome();
    }

    @Test
    void aRouteThatLeftNothingBeginsToLeak() {
        Trial trial = Trial.of(LeaksTest::cleanAndThenLeaking);

        assertThat(trial.refused()).isPositive();
    }

    @Test
    void aRouteBeginsToLeakUnderAConcurrentCollector() {
        Trial trial = Trial.concurrent(LeaksTest::cleanAndThenLeaking);

        assertThat(trial.refused()).isPositive();
    }

    private static Crowd cleanAndThenLeaking(Simulation run) {
        Crowd crowd = run.run(20, 10, 0, run.learned("work", 0).growing(0, 2 * MB, 2));
        crowd.leaves = MB;
        run.run(15);
        return crowd;
    }

    @ParameterizedTest
    @CsvSource({"16, 0", "40, 0", "60, 0", "8, 600", "24, 600", "40, 600"})
    void aQueueThatIsFilledFasterThanItDrainsLeavesRoomForCheapRequests(int drainedPerSecond, int cycleMillis) {
        Simulation run = new Simulation(0, 512 * MB, 90 * MB).onPlatformThreads(true);
        run.heap.cycleNanos = cycleMillis * Simulation.MILLISECOND;
        run.afterStep = () -> {
            long drained = Math.min(drainedPerSecond * MB / 100, run.heap.resting - 90 * MB);
            run.heap.resting -= drained;
            run.heap.drop(drained);
        };
        Crowd browse =
                run.add(3, 0.1, run.learned("browse", 0).churning(MB / 16).thinking(5));
        Crowd orders = run.run(90, 10, 0, run.learned("orders", 15).leaving(5 * MB / 2));

        assertThat(run.heap.overflowed).as("overflow").isFalse();
        assertThat(browse.refused).as("cheap refusals").isLessThan(browse.served / 100);
        assertThat(orders.served).isPositive();
    }

    @Test
    void aRouteThatHasFilledACacheIsNeverRefusedAndSoonCleared() {
        Simulation run = new Simulation(0, 512 * MB, 90 * MB).onPlatformThreads(true);
        Crowd crowd = run.add(10, 0, run.learned("work", 5).holding(MB).leaving(MB));
        while (run.heap.resting < 380 * MB) {
            run.run(0.01);
        }
        crowd.leaves = 0;
        run.run(15);

        assertThat(crowd.refused).isZero();
        assertThat(crowd.route.shapes()).allMatch(shape -> shape.price().probation() == LeakProbation.Phase.CLEARED);
    }

    @Test
    void aRouteThatRunsBesideQueuedJobsIsMostlyServed() {
        Trial trial = Trial.of(run -> {
            run.add(10, 0, run.learned("work", 2).leaving(MB).staying(1500));
            return run.run(40, 2, 0, run.learned("other", 2).growing(0, MB / 2, 1));
        });

        trial.servedSome();
    }
}
