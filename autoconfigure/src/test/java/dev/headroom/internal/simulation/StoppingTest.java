package dev.headroom.internal.simulation;

import static dev.headroom.internal.simulation.SimulatedHeap.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.stack.RiskLog;
import dev.headroom.internal.stack.Stacks;
import dev.headroom.testing.FakeReadings;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Requests that no prediction has kept out, on a heap of 1,000 MB of which 100 rest. */
@Timeout(60)
class StoppingTest {

    private final Simulation simulation = new Simulation(1, 1000 * MB, 100 * MB).onPlatformThreads(true);

    StoppingTest() {
        simulation.checkpoints.enable(new Stacks(List.of(getClass().getPackageName())), new RiskLog(false), () -> -1);
        simulation.run(0.2);
    }

    private GrowingRequest request(long megabytes, long pieceMegabytes) {
        return new GrowingRequest(simulation, megabytes * MB, pieceMegabytes * MB);
    }

    private void run(GrowingRequest... requests) {
        simulation.afterStep = () -> Stream.of(requests).forEach(GrowingRequest::step);
        for (int seconds = 0; seconds < 150 && !Stream.of(requests).allMatch(GrowingRequest::ended); seconds++) {
            simulation.run(1);
        }
        simulation.run(1);
        assertThat(requests).allMatch(GrowingRequest::ended);
    }

    private void survive(GrowingRequest... requests) {
        run(requests);
        assertThat(simulation.heap.overflowed).isFalse();
    }

    @Test
    void aRequestThatFitsAloneMayUseAllButTheReserve() {
        GrowingRequest large = request(820, 2);

        survive(large);

        assertThat(large.finished).isTrue();
        assertThat(large.everPaused).isFalse();
    }

    @Test
    void aRunawayIsStoppedAsTooLargeAndALightRequestBesideItIsNot() {
        GrowingRequest runaway = request(5000, 2);
        GrowingRequest light = new GrowingRequest(simulation, 12 * MB, MB / 50);

        survive(runaway, light);

        assertThat(runaway.stoppedBy.alone()).isTrue();
        assertThat(light.finished).isTrue();
    }

    @Test
    void aRunawayThatTakesMinutesToFillTheHeapIsStopped() {
        GrowingRequest slow = new GrowingRequest(simulation, 5000 * MB, MB / 14);

        survive(slow);

        assertThat(slow.stoppedBy.alone()).isTrue();
    }

    @Test
    void whatAStoppedRequestBuiltIsNotTakenToRest() {
        GrowingRequest runaway = request(5000, 2);
        runaway.cost = Route.LEARNED;
        simulation.afterStep = runaway::step;
        while (!runaway.ended()) {
            simulation.run(0.01);
        }

        simulation.afterStep =
                () -> assertThat(simulation.snapshot.heap().resting()).isLessThan(200 * MB);
        simulation.run(1);
    }

    @Test
    void anArrayLargerThanTheHeapIsNeverMade() {
        GrowingRequest image = request(2000, 2000);
        image.announces = true;

        survive(image);

        assertThat(image.stoppedBy.size()).isGreaterThanOrEqualTo(2000 * MB);
    }

    @Test
    void requestsThatJustFailToFitTogetherTakeTurnsAndAllFinish() {
        GrowingRequest[] crowd = Stream.generate(() -> request(86, 1)).limit(10).toArray(GrowingRequest[]::new);

        survive(crowd);

        assertThat(crowd).allMatch(request -> request.finished).anyMatch(request -> request.everPaused);
    }

    @Test
    void ofACrowdThatCannotFinishSomeAreStoppedOneAtATimeAndTheRestFinish() {
        GrowingRequest[] crowd = Stream.generate(() -> request(400, 2)).limit(4).toArray(GrowingRequest[]::new);

        survive(crowd);

        assertThat(crowd).filteredOn(request -> request.finished).hasSize(2);
        assertThat(crowd).noneMatch(request -> !request.finished && request.stoppedBy.alone());
        assertThat(simulation.heap.asked).isLessThan(10);
    }

    @Test
    void roomThatOneRequestHasBeenGrantedIsNotGrantedToAnotherBeforeItIsTaken() {
        GrowingRequest first = request(500, 500);
        GrowingRequest second = request(500, 500);
        for (GrowingRequest request : List.of(first, second)) {
            request.announces = true;
            request.stepsBeforeAllocating = 10;
        }

        survive(first, second);

        assertThat(first.finished && second.finished).isTrue();
    }

    @Test
    void aCriticalRequestOutlastsASmallerOrdinaryOne() {
        GrowingRequest critical = request(700, 3);
        critical.priority = Priority.CRITICAL;
        GrowingRequest ordinary = request(700, 2);

        survive(critical, ordinary);

        assertThat(critical.finished).isTrue();
        assertThat(ordinary.stoppedBy).isNotNull();
    }

    @Test
    void aLightRequestIsNotStoppedForWhatAJobHasFilled() {
        GrowingRequest light = request(10, 1);
        light.announces = true;
        light.step();
        simulation.heap.allocate(850 * MB);
        simulation.heap.resting += 850 * MB;

        survive(light);

        assertThat(light.finished).isTrue();
    }

    @Test
    void aRunawayThatNeverLeavesUnknownCodeIsStoppedByASecondOrder() {
        GrowingRequest runaway = request(5000, 2);
        runaway.inUnknownCode = true;

        survive(runaway);

        assertThat(runaway.stoppedBy.alone()).isTrue();
    }

    @Test
    void anArrayLargerThanTheHeapIsNotMadeInUnknownCodeEither() {
        GrowingRequest image = request(2000, 2000);
        image.announces = true;
        image.inUnknownCode = true;

        survive(image);

        assertThat(image.stoppedBy).isNotNull();
    }

    @Test
    void aSmallRequestIsNotStoppedInPlaceOfALargeOneThatReachesNoCheckpoint() {
        GrowingRequest unreachable = request(860, 1);
        unreachable.passesCheckpoints = false;
        GrowingRequest small = new GrowingRequest(simulation, 40 * MB, MB / 25);

        run(unreachable, small);

        assertThat(small.everPaused).isTrue();
        assertThat(small.finished).isTrue();
    }

    @Test
    void observeOnlyCounts() {
        simulation.limits = FakeReadings.limits(Mode.OBSERVE, true);
        simulation.run(1);
        GrowingRequest runaway = request(1200, 2);

        run(runaway);

        assertThat(runaway.finished).isTrue();
        assertThat(runaway.everPaused).isFalse();
        assertThat(simulation.heap.asked).isZero();
        assertThat(simulation.snapshot.stops().wouldStop()).isEqualTo(1);
    }
}
