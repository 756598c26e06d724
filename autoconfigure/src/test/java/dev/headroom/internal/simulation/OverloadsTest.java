package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.limiter.Permit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Crowds that need more than the heap has, and that mislead in some way about how much. */
class OverloadsTest {

    @Test
    void aCrowdOnAnExecutorIsServedAsFarAsItFits() {
        Trial trial = Trial.of(run -> run.run(
                12, 200, 0, run.learned("work", 40).holding(8 * MB).after(10).offThread()));

        trial.servedSome();
    }

    @Test
    void threeRoutesThatAllocateAtOnceOnVirtualThreadsShareTheRoom() {
        Trial trial = Trial.of(run -> {
            run.add(50, 0, run.learned("second", 40).holding(10 * MB).after(10));
            run.add(50, 0, run.learned("third", 40).holding(10 * MB).after(10));
            return run.run(12, 50, 0, run.learned("work", 40).holding(10 * MB).after(10));
        });

        trial.servedSome();
    }

    @Test
    void crowdsComeToFourSmallRoutesThatHoldAllTheyAllocateAmongManyThatMakeGarbage() {
        Trial trial = Trial.ofChance(run -> {
            for (int route = 0; route < 28; route++) {
                run.arriving(3, 12, run.learned("garbage" + route, 80).growing(0, 2 * MB, 1));
            }
            List<Crowd> holders = IntStream.range(0, 4)
                    .mapToObj(route -> run.learned("holder" + route, 80).holding(2 * MB))
                    .toList();
            holders.forEach(holder -> run.add(1, 0, holder));
            run.run(6);
            holders.forEach(holder -> run.add(50, 0, holder));
            run.run(6);
            return holders.get(0);
        });

        trial.servedSome();
    }

    @Test
    void oneRequestInTenIsManyTimesAsLarge() {
        Trial trial = Trial.ofChance(run -> run.run(
                12, 200, 0, run.learned("work", 30).holding(MB).rarely(10, 24).after(5)));

        trial.servedSome();
    }

    @Test
    void requestsPauseForHalfASecondAndThenGrowAgain() {
        Trial trial = Trial.of(run ->
                run.run(12, 100, 0, run.learned("work", 80).holding(8 * MB).later(50, 6 * MB)));

        trial.servedSome();
    }

    @Test
    void requestsCopyMuchOfWhatTheyHoldJustBeforeTheyEnd() {
        Trial trial = Trial.of(run -> run.run(
                25, 30, 0, run.learned("work", 6).growing(24 * MB, 72 * MB, 60).later(2, 16 * MB)));

        trial.servedSome();
    }

    @Test
    void aCrowdOfWhichOnlyOneFitsWithRoomToSpareDoesNotKeepTheThreadsThatOthersNeed() {
        Simulation run = new Simulation(1, 256 * MB, 30 * MB).onPlatformThreads(true);
        Crowd crowd = run.run(4, 250, 0, run.learned("work", 50).holding(72 * MB));

        assertThat(run.heap.overflowed).isFalse();
        assertThat(crowd.refused).isPositive();
        assertThat(run.limiter.waiting()).isLessThanOrEqualTo(150);
    }

    @Test
    void oneLargeRequestDoesNotShutALightRouteWhileOthersHaveReservedTheRoom() {
        Simulation run = new Simulation(1, 256 * MB, 130 * MB).onPlatformThreads(true);
        Crowd pages = run.run(2, 5, 0, run.learned("page", 1).thinking(5));
        assertThat(run.offer(run.route("export", 90 * MB))).isCompletedWithValueMatching(Permit::granted);

        run.run(5, 1, 0, run.learned("page", 2).churning(15 * MB).times(1));

        assertThat(pages.refused).isZero();
        assertThat(run.cost(pages)).isLessThan(MB);
    }

    @Test
    void arraysTakeNearlyTwiceTheirSize() {
        Trial trial = Trial.of(run -> {
            run.heap.rounding = 1.9;
            return run.run(12, 200, 0, run.learned("work", 40).holding(2 * MB).after(5));
        });

        trial.servedSome();
    }

    @Test
    void aQuickRouteTurnsSlowAndCostlyOnAnExecutorThatAnotherShares() {
        Trial trial = Trial.of(run -> {
            run.run(5, 2, 0, run.learned("work", 2).holding(MB / 16).offThread());
            run.stop();
            run.run(3, 10, 0, run.learned("other", 20).churning(MB / 8).offThread());
            return run.run(12, 30, 0, export(run, 42).after(10).offThread());
        });

        trial.servedSome();
    }

    @Test
    void cheapAnswersDoNotVouchForOlderRequestsThatWaitForAConnection() {
        Trial trial = Trial.of(run -> {
            run.run(5, 5, 0, run.learned("work", 0).churning(MB / 16));
            return run.run(10, 30, 0, run.learned("work", 30).holding(30 * MB).after(60));
        });

        trial.servedSome();
    }

    @Test
    void aSmallCrowdMayWaitThoughAnotherHasTakenAllThreads() {
        Trial trial = Trial.of(run -> {
            run.run(4, 250, 0, run.learned("other", 40).holding(12 * MB));
            return run.run(8, 3, 0, run.learned("work", 10).holding(8 * MB));
        });

        assertThat(trial.refused()).isLessThan(trial.served() / 10);
    }

    @Test
    void largeArraysUnderAConcurrentCollector() {
        Trial trial = Trial.concurrent(run -> {
            run.heap.rounding = 1.9;
            return run.run(12, 200, 0, run.learned("work", 40).holding(2 * MB).after(5));
        });

        trial.servedSome();
    }

    private static Crowd export(Simulation run, int megabytes) {
        return run.learned("work", 0).growing(megabytes * MB, 3 * megabytes * MB, 4 * megabytes);
    }
}
