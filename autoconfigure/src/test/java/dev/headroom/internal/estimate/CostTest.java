package dev.headroom.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CostTest {

    private static final long MB = 1 << 20;
    private static final long ROOM = 180 * MB;

    private final Cost cost = new Cost();

    private void finish(int count, long bytes) {
        for (int i = 0; i < count; i++) {
            cost.learn(bytes, 0, 0);
        }
    }

    private void readWithOneAt(long bytes) {
        Growth growth = new Growth();
        growth.update(bytes, 100_000_000);
        cost.begin();
        cost.inFlight(0, growth, bytes, 0);
        cost.reprice(ROOM);
    }

    @Test
    void aNewRouteIsSurprisedByARequestFarLargerThanThoseThatEnded() {
        finish(10, MB);

        readWithOneAt(2 * MB);
        assertThat(cost.surprised(ROOM)).isFalse();

        readWithOneAt(24 * MB);
        assertThat(cost.surprised(ROOM)).isTrue();
    }

    @Test
    void anOutlierIsNoSurpriseWhereItIsSlightOrTheRouteIsKnown() {
        finish(10, MB / 16);
        readWithOneAt(2 * MB);
        assertThat(cost.surprised(ROOM)).isFalse();

        finish(100, MB);
        readWithOneAt(24 * MB);
        assertThat(cost.surprised(ROOM)).isFalse();
    }

    @Test
    void aRoomFullOfRequestsOfWhichEveryTenthIsLargeHasSpaceForThriceAsManyLargeOnes() {
        for (int i = 0; i < 100; i++) {
            finish(1, 24 * MB);
            finish(9, MB);
        }
        cost.reprice(ROOM);

        long admitted = ROOM / cost.price().of(0);
        assertThat(admitted).isGreaterThan(10);
        assertThat(admitted * MB + Math.ceil(admitted * 0.3) * 23 * MB).isLessThan(ROOM);
    }
}
