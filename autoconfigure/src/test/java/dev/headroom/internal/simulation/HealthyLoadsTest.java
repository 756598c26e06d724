package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Loads that fit, though they allocate as much as an overload does. */
class HealthyLoadsTest {

    @Test
    void longPollsAreNotAllPricedAsTheFirstThatLoadedClasses() {
        Simulation run = new Simulation(1, 256 * MB, 40 * MB).onPlatformThreads(true);
        run.add(1, 0, run.learned("poll", 2000).holding(2 * MB));
        run.run(0.5);

        Crowd polls = run.run(10, 400, 2, run.learned("poll", 2000).holding(MB / 16));

        assertThat(polls.route.inFlight()).isEqualTo(401);
    }

    @Test
    void slowExportsOnAHeapThatIsOverHalfFull() {
        Trial trial = Trial.of(run -> {
            run.fill(145 * MB);
            return run.run(12, 60, 3, run.learned("work", 300).churning(24 * MB / 300));
        });

        trial.refusedNone();
    }

    @Test
    void longPollsWhileTheServerAcceptsMoreConnectionsThanItHasThreads() {
        Simulation run = new Simulation(1, 256 * MB, 35 * MB).onPlatformThreads(true);
        run.afterStep = () -> run.heap.garbage(24 << 10);

        assertThat(run.run(8, 220, 0, run.learned("poll", 400).offThread()).refused)
                .isZero();
    }

    @Test
    void slowExportsOnFourRoutes() {
        Trial trial = Trial.of(run -> {
            for (int route = 0; route < 3; route++) {
                run.add(25, 3, run.learned("other" + route, 200).churning(16 * MB / 200));
            }
            return run.run(12, 25, 3, run.learned("work", 200).churning(16 * MB / 200));
        });

        trial.refusedNone();
    }

    @Test
    void garbageOnAFullHeapUnderAConcurrentCollector() {
        Trial trial = Trial.concurrent(run -> {
            run.fill(175 * MB);
            return run.run(12, 50, 3, run.learned("work", 10).churning(MB / 10));
        });

        trial.refusedNone();
    }

    @Test
    void aConcurrentCollectorsPromotedGarbageIsNotTakenToRest() {
        Trial trial = Trial.concurrent(run -> {
            run.run(
                    8,
                    1,
                    0,
                    run.learned("work", 0).growing(112 * MB, 336 * MB, 448).times(1));
            return run.run(10, 30, 1, run.learned("work", 5).holding(MB / 2));
        });

        trial.refusedNone();
    }

    @Test
    void longPollsAreNotChargedForWhatTheServerAllocates() {
        Trial trial = Trial.of(run -> {
            run.heap.perRequest = 30 << 10;
            run.afterStep = () -> run.heap.garbage(8 << 10);
            run.add(10, 0, run.learned("other", 0));
            return run.run(15, 400, 3, run.learned("work", 300).offThread());
        });

        trial.refusedNone();
    }

    @Test
    void smallExportsOutwaitOneThatHasGrownPastAllTheRoom() {
        Trial trial = Trial.of(run -> {
            Crowd small = run.run(3, 1, 0, run.learned("work", 0).growing(5 * MB, 15 * MB, 20));
            run.run(
                    25,
                    1,
                    0,
                    run.learned("other", 0).growing(130 * MB, 400 * MB, 2000).times(1));
            return small;
        });

        trial.refusedNone();
    }

    @Test
    void twoSlowRequestsOnAQuietRouteRunTogether() {
        Trial trial = Trial.of(run -> {
            run.run(20, 1, 0, run.learned("work", 5).times(3));
            return run.run(1.6, 2, 0, run.learned("work", 150).times(1));
        });

        trial.servedSome();
    }

    @Test
    void aTotalThatLagsBehindTheThreadsCountersIsNotChargedToLongPolls() {
        Trial trial = Trial.of(run -> {
            run.heap.late = true;
            run.add(2, 0, run.learned("other", 0).growing(0, 40 * MB, 20));
            return run.run(35, 20, 3, run.learned("work", 1500).offThread());
        });

        trial.servedSome();
    }
}
