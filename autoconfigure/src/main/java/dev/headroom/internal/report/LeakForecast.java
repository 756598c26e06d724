package dev.headroom.internal.report;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Forecasts when growth of resting memory will reach the limit. It looks at the last hour, and at the last day. */
public final class LeakForecast implements Observer {

    private final Trend hour = new Trend(Duration.ofSeconds(5));
    private final Trend day = new Trend(Duration.ofMinutes(2));

    private volatile @Nullable Leak leak;

    @Override
    public void accept(Snapshot snapshot) {
        MemoryStatus heap = snapshot.heap();
        add(snapshot.reading().time(), heap.resting(), heap.bounds().restingLimit());
    }

    void add(long now, long resting, long limit) {
        day.add(now, resting);
        if (hour.add(now, resting)) {
            double noise = limit / 100.0;
            // The day's view is slow to see growth end, so it counts only where the hour is too short to see any.
            double rate = hour.growth(noise);
            if (rate == 0) {
                rate = day.growth(noise);
                rate = rate * 3600 < 4 * noise + hour.spread() ? rate : 0;
            }
            leak = rate == 0 ? null : new Leak((long) (rate * 60), (long) (Math.max(0, limit - hour.latest()) / rate));
        }
    }

    /** Returns the forecast, if resting memory grows steadily. */
    public Optional<Leak> leak() {
        return Optional.ofNullable(leak);
    }

    public record Leak(long bytesPerMinute, long secondsToRefusal) {}
}
