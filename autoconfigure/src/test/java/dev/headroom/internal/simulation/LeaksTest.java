package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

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

    @Test
    void aRouteThatRunsBesideQueuedJobsIsMostlyServed() {
        Trial trial = Trial.of(run -> {
            run.add(10, 0, run.learned("work", 2).leaving(MB).staying(1500));
            return run.run(40, 2, 0, run.learned("other", 2).growing(0, MB / 2, 1));
        });

        trial.servedSome();
    }
}
