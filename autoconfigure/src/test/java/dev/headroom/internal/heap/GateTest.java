package dev.headroom.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Reason;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GateTest {

    private final Gate gate = new Gate();

    private Reason at(long value, long millisLater) {
        gate.update(
                List.of(new Pressure.Level(Reason.HEAP, value, 850, 1000)),
                Duration.ofMillis(millisLater).toNanos());
        return gate.reason();
    }

    @Test
    void itClosesOverTheLimitAndOpensAtOnceWellUnderIt() {
        assertThat(List.of(at(850, 1), at(851, 1), at(800, 1))).containsExactly(Reason.NONE, Reason.HEAP, Reason.NONE);
    }

    @Test
    void justUnderTheLimitItOpensAfterASecond() {
        assertThat(List.of(at(851, 1), at(849, 900), at(849, 100)))
                .containsExactly(Reason.HEAP, Reason.HEAP, Reason.NONE);
    }

    @Test
    void criticalRequestsPassUntilHalfwayToTheMaximum() {
        at(925, 1);
        assertThat(gate.closedToCritical()).isFalse();
        at(926, 1);
        assertThat(gate.closedToCritical()).isTrue();
    }
}
