package dev.headroom.internal.cost;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.testing.FakeReadings;
import org.junit.jupiter.api.Test;

class AllocationMeterTest {

    private final FakeReadings readings = new FakeReadings();

    @Test
    void whatTheThreadAllocatesBeforeTheWorkAndAfterItHasLeftIsNotCounted() {
        readings.allocated = 5 * MB;
        AllocationMeter meter = new AllocationMeter(readings);
        readings.allocated += 2 * MB;
        meter.leaveThread(() -> true);
        readings.allocated += 9 * MB;

        assertThat(meter.allocated()).isEqualTo(2 * MB);
        assertThat(meter.hasCounter()).isFalse();
    }

    @Test
    void onAThreadWithoutACounterItCountsNothing() {
        readings.allocated = -1;
        AllocationMeter meter = new AllocationMeter(readings);

        assertThat(meter.allocated()).isZero();
        assertThat(meter.hasCounter()).isFalse();
    }
}
