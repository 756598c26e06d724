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
    void aRequestThatGrewInOneBurstHasShownItsSizeAsSoonAsItIsIdle() {
        requests.start(30 * MB);
        requests.read(240);

        assertThat(requests.price().cost()).isEqualTo(30 * MB);
        assertThat(requests.price().concurrency()).isEqualTo(2);
    }

    @Test
    void aRequestThatHasGrownForLongHasNotShownItsSizeByStallingBriefly() {
        Requests.Request request = requests.start(0);
        growSteadily(request, 4000);
        requests.read(500);
        growSteadily(request, 100);
        requests.read(500);

        assertThat(requests.price().cost()).isEqualTo(2 * 82 * MB);
        assertThat(requests.price().concurrency()).isZero();
    }

    @Test
    void aRequestHasShownItsSizeOnceItIsIdleForHalfAsLongAsItGrew() {
        Requests.Request request = requests.start(0);
        growSteadily(request, 4000);
        requests.read(2200);
        assertThat(requests.model.isOutgrowing(request.work)).isFalse();

        // Its next growth is judged afresh.
        growSteadily(request, 100);
        assertThat(requests.model.isOutgrowing(request.work)).isTrue();
        requests.read(200);
        assertThat(requests.model.isOutgrowing(request.work)).isFalse();
    }

    /** Has it allocate 2 MB every 100 ms. */
    private void growSteadily(Requests.Request request, long millis) {
        for (long passed = 0; passed < millis; passed += 100) {
            request.allocate(2 * MB);
            requests.read(100);
        }
    }

    @Test
    void theSmallSharesOfAFirstCrowdAreGrowthOnceTheyComeToMuchTogether() {
        TrackedWork first = startWithShare(7 * MB);
        assertThat(requests.model.isOutgrowing(first)).isFalse();

        for (int i = 0; i < 8; i++) {
            startWithShare(7 * MB);
        }
        assertThat(requests.model.isOutgrowing(first)).isTrue();
    }

    @Test
    void aFirstRequestWhoseSizeIsAGuessHasNotShownItByStallingBriefly() {
        TrackedWork work = growByShares();
        requests.read(300);
        assertThat(requests.model.isOutgrowing(work)).isTrue();

        requests.read(400);
        assertThat(requests.model.isOutgrowing(work)).isFalse();
    }

    @Test
    void onceItsShapeHasASizeARequestWhoseSizeIsAGuessNeedOnlyBeIdle() {
        requests.serve(MB);
        TrackedWork work = growByShares();
        assertThat(requests.model.isOutgrowing(work)).isTrue();

        requests.read(200);
        assertThat(requests.model.isOutgrowing(work)).isFalse();
    }

    /** Starts a request that gets a share of 2 MB every 100 ms for a second. */
    private TrackedWork growByShares() {
        TrackedWork work = requests.startWithoutCounter().work;
        for (int i = 0; i < 10; i++) {
            work.addShared(2 * MB, true);
            requests.read(100);
        }
        return work;
    }

    private TrackedWork startWithShare(long bytes) {
        TrackedWork work = requests.startWithoutCounter().work;
        work.addShared(bytes, true);
        requests.read(20);
        return work;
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
