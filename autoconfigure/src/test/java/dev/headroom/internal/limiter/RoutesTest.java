package dev.headroom.internal.limiter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.testing.FakeReadings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoutesTest {

    private final Limiter limiter = new Limiter(new FakeReadings(), () -> 0, () -> {});

    private Shape request(String route, int shape) {
        try (Permit permit =
                limiter.acquire(new Work(limiter.routes().named(route, Route.LEARNED), shape, Priority.NORMAL))) {
            return permit.shape();
        }
    }

    @Test
    void aHundredThousandRoutesAndShapesTakeABoundedTable() {
        IntStream.range(0, 100_000).forEach(i -> request("route" + i % 5000, i / 5000));

        assertThat(limiter.routes().all().count()).isLessThanOrEqualTo(Routes.MOST + 1);
        assertThat(limiter.routes().all().flatMap(Route::shapes).count()).isLessThan(3 * Routes.MOST + 2);
    }

    @Test
    void aScannerTakesNeitherTheShapeOfABusyPathNorThePlaceOfALaterOne() {
        Shape busy = request("GET /**", 1);
        request("GET /**", 1);
        IntStream.range(2, 10_000).forEach(i -> request("GET /**", i % 20 == 0 ? 1 : i));

        assertThat(request("GET /**", 1)).isSameAs(busy);
        assertThat(request("GET /**", -1)).isNotSameAs(request("GET /**", -2));
        assertThat(busy.route().shapes()).hasSize(Routes.MOST_SHAPES_OF_ROUTE);
    }

    @Test
    void whenSixteenRoutesHaveFilledTheTableUnusedShapesMakeWayForAnother() {
        IntStream.range(0, Routes.MOST).forEach(i -> request("filters" + i % 16, 1 + i));

        assertThat(request("export", 1)).isNotSameAs(request("export", 2));
        assertThat(limiter.routes().all().flatMap(Route::shapes)).hasSize(Routes.MOST);
    }
}
