package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Priority;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.testing.FakeReadings;
import dev.headroom.testing.Heaps;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RefusalRuleTest {

    private final Routes routes = new Routes();
    private final Waiter waiter = waiter(100 * MB);

    private Waiter waiter(long declaredCost) {
        Shape shape = routes.shape(routes.named("export", declaredCost), 0);
        long arrivedAt = 0;
        return new Waiter(
                new Work(shape.route(), 0, Priority.NORMAL),
                shape,
                new AllocationMeter(new FakeReadings()),
                arrivedAt,
                null);
    }

    private static RefusalRule rule(long resting, boolean shortage) {
        return new RefusalRule(new Admission(Heaps.capacity(resting, shortage, 0), new Reservations()));
    }

    private static Position position(double seconds, int ahead) {
        return new Position((long) (seconds * 1e9), ahead, ahead, false);
    }

    @Test
    void inAShortageARequestIsRefusedAfterTwoSeconds() {
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, position(1.9, 3)))
                .isFalse();
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, position(2, 3)))
                .isTrue();
    }

    @Test
    void aRequestFarBackInTheQueueLearnsOfItsRefusalEarly() {
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, position(1.4, 10)))
                .isFalse();
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, position(1.5, 10)))
                .isTrue();
    }

    @Test
    void inAnOverloadOnlyAFavouredRequestNearTheFrontWaitsOn() {
        waiter.inOverload = true;
        long waited = Duration.ofMillis(1500).toNanos();

        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, new Position(waited, 3, 3, false)))
                .isTrue();
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, new Position(waited, 3, 3, true)))
                .isFalse();
        assertThat(rule(100, false).refuses(waiter, Obstacle.HEAP, new Position(waited, 3, 3, false)))
                .isFalse();
    }

    @Test
    void inAShortageARequestThatWouldTakeANeededThreadIsRefusedAtOnce() {
        assertThat(rule(500, true).refuses(waiter, Obstacle.HEAP, position(0, 150)))
                .isTrue();
    }

    @Test
    void whereRestingMemoryAloneKeepsARequestOutItIsRefusedAtOnceButOnlyOnEvidence() {
        assertThat(rule(840, true).refuses(waiter, Obstacle.HEAP, position(0, 0)))
                .isTrue();
        assertThat(rule(840, false).refuses(waiter, Obstacle.HEAP, position(0, 0)))
                .isFalse();
    }

    @Test
    void withoutAShortageALoneRequestIsLetInOnceItsPatienceEnds() {
        Waiter learned = waiter(Route.LEARNED);

        assertThat(rule(100, false).overrulesForecast(learned, position(1.9, 0)))
                .isFalse();
        assertThat(rule(100, false).overrulesForecast(learned, position(2, 0))).isTrue();
        assertThat(rule(500, true).overrulesForecast(learned, position(2, 0))).isFalse();
    }

    @Test
    void aDeclaredCostIsNeverOverruled() {
        assertThat(rule(100, false).overrulesForecast(waiter, position(20, 0))).isFalse();
    }

    @Test
    void slowStartNeverRefusesAndEndsAfterFiveSeconds() {
        RefusalRule rule = rule(500, true);

        assertThat(rule.refuses(waiter, Obstacle.SLOW_START, position(4, 500))).isFalse();
        assertThat(rule.slowStartApplies(waiter, position(4, 0))).isTrue();
        assertThat(rule.slowStartApplies(waiter, position(5, 0))).isFalse();
    }

    @Test
    void aWaitForMemoryDoesNotUseUpSlowStart() {
        waiter.keptOutByMemory(Duration.ofSeconds(8).toNanos());

        assertThat(rule(500, true).slowStartApplies(waiter, position(9, 0))).isTrue();
    }

    @Test
    void theQueueIsBoundedInTimeAndLengthWhateverWasMeasured() {
        RefusalRule rule = rule(100, false);

        assertThat(rule.mustLeave(waiter, position(29, 3999))).isFalse();
        assertThat(rule.mustLeave(waiter, position(30, 0))).isTrue();
        assertThat(rule.mustLeave(waiter, position(0, 4000))).isTrue();
    }
}
