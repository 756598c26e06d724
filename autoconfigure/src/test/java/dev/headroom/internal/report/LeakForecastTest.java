package dev.headroom.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeakForecastTest {

    private static final long MB = 1 << 20;
    private static final long LIMIT = 850 * MB;

    private final LeakForecast forecast = new LeakForecast();
    private final Random random = new Random(1);

    /** Feeds megabytes by the minute, with noise, and returns the last minute in which a leak was forecast. */
    private double feed(double minutes, DoubleUnaryOperator megabytes) {
        double lastAlarm = -1;
        for (long second = 0; second <= minutes * 60; second++) {
            double resting = megabytes.applyAsDouble(second / 60.0) + random.nextDouble() * 4;
            forecast.add(second * 1_000_000_000, (long) (resting * MB), LIMIT);
            lastAlarm = forecast.leak().isPresent() ? second / 60.0 : lastAlarm;
        }
        return lastAlarm;
    }

    @ParameterizedTest
    @CsvSource({"100, 2", "10, 10", "1, 90", "0.1, 1800"})
    void aSteadyLeakIsForecastWithinAQuarter(double perMinute, double minutes) {
        feed(minutes, minute -> 100 + perMinute * minute);

        LeakForecast.Leak leak = forecast.leak().orElseThrow();
        assertThat(leak.bytesPerMinute()).isCloseTo((long) (perMinute * MB), withinPercentage(25));
        assertThat(leak.secondsToRefusal()).isCloseTo((long) ((750 / perMinute - minutes) * 60), withinPercentage(25));
    }

    @Test
    void aLeakThatStartsLateIsForecast() {
        feed(45, minute -> 100 + 20 * Math.max(0, minute - 40));

        assertThat(forecast.leak().orElseThrow().bytesPerMinute()).isCloseTo(20 * MB, withinPercentage(25));
    }

    @Test
    void aLeakUnderASawtoothIsForecast() {
        feed(40, minute -> 100 + 5 * minute + 60 * (minute % 1.5));

        assertThat(forecast.leak().orElseThrow().bytesPerMinute()).isCloseTo(5 * MB, withinPercentage(25));
    }

    @Test
    void warmUpRaisesNoLastingAlarm() {
        assertThat(feed(120, minute -> 400 - 300 * Math.exp(-minute / 2))).isLessThan(10);
    }

    @Test
    void aCacheThatLevelsOffRaisesNoLastingAlarm() {
        assertThat(feed(180, minute -> 100 + 30 * Math.min(10, minute))).isLessThan(13);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 2, 7, 25})
    void aSawtoothRaisesNoAlarmAfterItsFirstTooth(double period) {
        assertThat(feed(240, minute -> 100 + 400 * (minute % period) / period)).isLessThan(period + 1);
    }
}
