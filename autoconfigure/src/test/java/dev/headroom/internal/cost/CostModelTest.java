package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CostModelTest {

    private final Requests requests = new Requests();

    @Test
    void untilACollectionMeasuresThemRequestsCostWhatTheyAllocate() {
        requests.serve(40 * MB);

        assertThat(requests.price().cost()).isEqualTo(40 * MB);
        assertThat(requests.price().measured()).isZero();
    }

    @Test
    void aRequestThatOutgrowsAllBeforeItIsExpectedToDouble() {
        requests.serve(MB);
        requests.start(30 * MB);
        requests.read(40);

        assertThat(requests.price().cost()).isEqualTo(60 * MB);
    }

    @Test
    void whatCollectionsFindBoundsTheCost() {
        Requests.Request request = requests.start(400 * MB);
        requests.read(40);
        requests.collect(0);
        requests.collect(0);
        request.end();
        requests.read(20);

        assertThat(requests.price().cost()).isLessThan(10 * MB);
    }

    @Test
    void aMeasuredCostIsDoubtedOnceNoRequestHasRunForAMinute() {
        requests.serve(100 * MB);
        Requests.Request request = requests.start(100 * MB);
        requests.read(40);
        requests.collect(100 * MB);
        request.end();
        requests.read(59_000);
        assertThat(requests.price().measured()).isEqualTo(100 * MB);

        requests.read(2000);
        assertThat(requests.price().measured()).isZero();
    }

    @Test
    void anIdleRequestThatIsOverdueKeepsOnlyWhatItHoldsReserved() {
        requests.serve(40 * MB);
        TrackedWork work = requests.start(MB).work;
        requests.read(400);
        assertThat(requests.model.reservation(work, 40 * MB)).isEqualTo(40 * MB);

        requests.read(1000);
        assertThat(requests.model.reservation(work, 40 * MB)).isEqualTo(MB);
    }
}
