package dev.headroom.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class GcBudgetTest {

    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final GcBudget budget = new GcBudget();

    @Test
    void afterAFirstSecondEachPauseMustBeEarnedAtFourPercent() {
        budget.charge(2 * SECOND);
        budget.advance(24 * SECOND);
        assertThat(budget.available()).isFalse();

        budget.advance(2 * SECOND);
        assertThat(budget.available()).isTrue();
    }

    @Test
    void aQuietHourEarnsNoMoreThanASecond() {
        budget.advance(3600 * SECOND);
        budget.charge(SECOND);

        assertThat(budget.available()).isFalse();
    }
}
