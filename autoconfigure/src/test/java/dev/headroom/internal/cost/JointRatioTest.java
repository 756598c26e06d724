package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.internal.reading.GcEvent;
import dev.headroom.internal.reading.GcKind;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Twenty shapes have one request of 20 MB each in flight, on a heap of 1,000 MB. */
class JointRatioTest {

    private final List<Requests> shapes =
            Stream.generate(Requests::new).limit(20).toList();
    private final Requests first = shapes.get(0);

    @BeforeEach
    void startOneRequestOfEachShape() {
        for (Requests shape : shapes) {
            shape.serve(20 * MB);
            shape.start(20 * MB);
            shape.read(40);
        }
    }

    @Test
    void twoCollectionsInARowLowerTheCostOfShapesThatAreTooSmallToMeasureAlone() {
        collect(shapes, 40 * MB);
        assertThat(first.price().cost()).isEqualTo(20 * MB);

        collect(shapes, 40 * MB);
        assertThat(first.price().cost()).isBetween(2 * MB, 4 * MB);
    }

    @Test
    void oneCollectionThatFindsMoreRestoresTheCost() {
        lowerTheCost();
        collect(shapes, 400 * MB);

        assertThat(first.price().cost()).isEqualTo(20 * MB);
    }

    @Test
    void oneCollectionThatMeetsTooFewOfThemRestoresTheCost() {
        lowerTheCost();
        collect(List.of(first), 0);

        assertThat(first.price().cost()).isEqualTo(20 * MB);
    }

    @Test
    void aShapeThatGetsACrowdIsPricedByItsOwnRatioAgain() {
        lowerTheCost();
        for (int i = 0; i < 3; i++) {
            first.start(20 * MB);
        }
        first.read(20);

        assertThat(first.price().cost()).isEqualTo(20 * MB);
    }

    private void lowerTheCost() {
        collect(shapes, 40 * MB);
        collect(shapes, 40 * MB);
    }

    private static void collect(List<Requests> inFlight, long found) {
        new WorkInFlight(inFlight.stream().map(shape -> shape.model).toList())
                .measure(new GcEvent(GcKind.FULL, 100 * MB + found, 0), 100 * MB);
    }
}
