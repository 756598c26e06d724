package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RequestSizeTest {

    private final Requests requests = new Requests();
    private final RequestSize size = requests.model.size();

    @Test
    void aSizeLastsForTwoRoundsAfterItsOwn() {
        requests.serve(300 * MB);
        requests.serve(MB);
        assertThat(size.expected()).isEqualTo(300 * MB);

        requests.serve(MB);
        assertThat(size.expected()).isEqualTo(MB);
    }

    @Test
    void aSizeLastsNoLongerIfItsRequestEndedEarlyInARound() {
        requests.serve(MB);
        Requests.Request quick = requests.start(300 * MB);
        requests.read(100);
        quick.end();

        requests.serve(MB);
        assertThat(size.expected()).isEqualTo(300 * MB);

        requests.serve(MB);
        requests.read(400);
        assertThat(size.expected()).isEqualTo(MB);
    }

    @Test
    void aLargeRequestIsAnOutlierOnlyNextToASmallOne() {
        requests.serve(40 * MB);
        assertThat(size.withoutOutlier()).isEqualTo(40 * MB);

        requests.serve(MB);
        requests.serve(40 * MB);
        assertThat(size.withoutOutlier()).isEqualTo(MB);

        requests.serve(40 * MB);
        assertThat(size.withoutOutlier()).isEqualTo(40 * MB);
    }

    @Test
    void aShapeWithoutTrafficKeepsItsSize() {
        requests.serve(40 * MB);
        requests.read(600_000);

        assertThat(size.expected()).isEqualTo(40 * MB);
    }

    @Test
    void oneLargeRequestAmongManyRaisesTheSizeOnlyToThreeTimesTheMean() {
        for (int i = 0; i < 9; i++) {
            requests.start(MB);
        }
        requests.start(91 * MB);
        requests.read(20);

        assertThat(size.expected()).isEqualTo(30 * MB);
        assertThat(size.largest()).isEqualTo(91 * MB);
    }

    @Test
    void oneOutlierIsNotRepeated() {
        requests.serve(MB);
        requests.serve(300 * MB);

        assertThat(size.repeated()).isEqualTo(MB);
    }

    @Test
    void anUnconfirmedSizeIsNotKeptForAsLongAsIdleRequestsTakeToEnd() {
        requests.serve(300 * MB);
        requests.start(0);
        requests.read(3000);

        assertThat(size.expected()).isZero();
    }
}
