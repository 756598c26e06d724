package dev.headroom.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeavyHittersTest {

    private final HeavyHitters table = new HeavyHitters();

    @Test
    void aKeyWithAFifthOfTheWeightLeadsAmongThousandsAndTheTableStaysBounded() {
        for (int i = 0; i < 10_000; i++) {
            table.add(i % 5 == 0 ? "heavy" : "light " + i, 1);
        }

        assertThat(table.top(Integer.MAX_VALUE)).hasSize(HeavyHitters.CAPACITY);
        assertThat(table.top(2)).extracting(Offender::percent).containsExactly(20, 0);
        assertThat(table.top(1).get(0).name()).isEqualTo("heavy");
    }

    @Test
    void anOldKeyGivesWayToANewOneAndIsForgottenInTheEnd() {
        table.add("old", 1000);
        table.decay(0.1, 1);
        table.add("new", 300);
        assertThat(table.top(2)).extracting(Offender::percent).containsExactly(75, 25);

        table.decay(0.005, 1);
        assertThat(table.top(2)).extracting(Offender::name).containsExactly("new");
    }
}
