package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlowStartLimitTest {

    private final Requests requests = new Requests();

    private List<Requests.Request> start(int count) {
        return Stream.generate(() -> requests.start(0)).limit(count).toList();
    }

    @Test
    void everyShapeMayRunAsManyAsWouldFitIfEachWereHuge() {
        assertThat(SlowStartLimit.initial(-MB)).isOne();
        assertThat(SlowStartLimit.initial(170 * MB)).isOne();
        assertThat(SlowStartLimit.initial(720 * MB)).isEqualTo(3);
    }

    @Test
    void eachRequestThatEndsEarnsTwo() {
        List<Requests.Request> round = start(4);
        requests.read(40);
        assertThat(requests.price().concurrency()).isZero();

        round.forEach(Requests.Request::end);
        requests.read(20);
        assertThat(requests.price().concurrency()).isEqualTo(8);
    }

    @Test
    void idleRequestsEarnMoreWhereThereIsMoreRoom() {
        start(10);
        requests.read(300);
        assertThat(requests.price().concurrency()).isEqualTo(20);

        requests.room = 128 * MB;
        requests.read(20);
        assertThat(requests.price().concurrency()).isEqualTo(12);
    }

    @Test
    void requestsThatHaveTakenDirectMemoryEarnNothingForTheRoomInTheHeap() {
        start(10).forEach(request -> request.work.addDirect(40 * MB));
        requests.read(300);

        assertThat(requests.price().concurrency()).isEqualTo(12);
    }

    @Test
    void idleRequestsDoNotDoubleItWhileAnotherIsOutgrowingTheShape() {
        start(10);
        requests.read(300);
        requests.start(50 * MB);
        requests.read(40);

        assertThat(requests.price().concurrency()).isEqualTo(12);
    }

    @Test
    void whatWasEarnedFadesOnceTrafficHasFallen() {
        List<Requests.Request> crowd = start(100);
        requests.read(300);
        crowd.forEach(Requests.Request::end);
        requests.read(60_000);

        assertThat(requests.price().concurrency()).isLessThan(3);
    }
}
