package dev.headroom.internal.limiter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.Heaps;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class WatchdogTest {

    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final Watchdog watchdog = new Watchdog();
    private final Capacity capacity = Heaps.capacity(100, false, 0);

    @Test
    void aCapacityExpiresASecondAfterItIsFoundToBeOld() {
        assertThat(watchdog.expire(capacity, 30 * SECOND)).isFalse();
        assertThat(watchdog.expire(capacity, 100 * SECOND)).isFalse();
        assertThat(watchdog.expire(capacity, 101 * SECOND)).isTrue();
    }
}
