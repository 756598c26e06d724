package dev.headroom.internal.admission;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoutesTest {
    private final Admission admission = new Admission(new FakeReadings(), () -> 0, () -> {}, Mode.ENFORCE);

    private Shape request(String route, int shape) {
        try (Ticket ticket =
                admission.admit(admission.routes().named(route, Route.LEARNED), shape, Priority.NORMAL, 0)) {
            return ticket.shape();
        }
    }

    @Test
    void aHundredThousandRoutesAndShapesTakeABoundedNumberOfSlots() {
        int highest = IntStream.range(0, 100_000)
                .map(i -> request("route" + i % 5000, i / 5000).slot())
                .max()
                .orElseThrow();

        assertThat(admission.routes().all().count()).isLessThanOrEqualTo(Routes.MOST + 1);
        assertThat(highest).isLessThan(3 * Routes.MOST + 2);
    }

    @Test
    void aScannerTakesNeitherTheShapeOfABusyPathNorThePlaceOfALaterOne() {
        Shape busy = request("GET /**", 1);
        request("GET /**", 1);

        IntStream.range(2, 10_000).forEach(i -> request("GET /**", i % 20 == 0 ? 1 : i));

        assertThat(request("GET /**", 1)).isSameAs(busy);
        assertThat(request("GET /**", -1)).isNotSameAs(request("GET /**", -2));
        assertThat(busy.route().shapes()).hasSize(Route.MOST_SHAPES);
    }
}
