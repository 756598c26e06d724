package dev.headroom.internal.report;

import java.time.Duration;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Finds steady growth in the low points of a series. A window grows steadily when the lows of its four quarters rise
 * at much the same rate, which warm-up and a cache that levels off do not.
 */
final class Trend {

    private static final int BUCKETS = 768;
    private static final int SHORTEST = 12;

    /** The first buckets hold start-up's garbage. */
    private static final int SKIPPED = 2;

    private final long bucketNanos;
    private final long[] lows = new long[BUCKETS];

    private long closed = -SKIPPED;
    private long low = Long.MAX_VALUE;
    private long openedAt;
    private boolean started;

    Trend(Duration bucket) {
        this.bucketNanos = bucket.toNanos();
    }

    /** Returns whether this closed a bucket. */
    boolean add(long now, long value) {
        if (!started || now - openedAt > BUCKETS * bucketNanos) {
            started = true;
            openedAt = now;
        }
        boolean closes = now - openedAt >= bucketNanos;
        for (; now - openedAt >= bucketNanos; openedAt += bucketNanos) {
            lows[Math.floorMod(closed++, BUCKETS)] = low;
        }
        low = closes ? value : Math.min(low, value);
        return closes;
    }

    long latest() {
        return at(0);
    }

    /** Returns the distance between the highest and the lowest low. */
    long spread() {
        LongSummaryStatistics all =
                IntStream.range(0, size()).mapToLong(this::at).summaryStatistics();
        return size() == 0 ? 0 : all.getMax() - all.getMin();
    }

    /** Returns the growth a second in the longest steady window, or 0 if there is none. */
    double growth(double noise) {
        for (int window = BUCKETS; window >= SHORTEST; window /= 2) {
            double slope = window <= size() && newHigh(window) ? slope(window, noise) : 0;
            if (slope > 0) {
                return slope * 1e9 / bucketNanos;
            }
        }
        return 0;
    }

    /** Growth that only regains an earlier height is a sawtooth. */
    private boolean newHigh(int window) {
        long before = IntStream.range(window - window / 4, size())
                .mapToLong(this::at)
                .max()
                .orElse(0);
        return IntStream.range(0, window / 4).mapToLong(this::at).max().orElse(0) > before * 1.02;
    }

    private double slope(int window, double noise) {
        int quarter = window / 4;
        int[] ages = IntStream.range(0, 4)
                .map(i -> lowest(i * quarter, (i + 1) * quarter))
                .toArray();
        double rise = at(ages[0]) - at(ages[3]);
        double slope = rise / (ages[3] - ages[0]);
        for (int i = 0; i < 3; i++) {
            double step = (double) (at(ages[i]) - at(ages[i + 1])) / (ages[i + 1] - ages[i]);
            if (step < 0.7 * slope || step > 1.5 * slope) {
                return 0;
            }
        }
        boolean stillGrowing = at(0) - at(ages[0]) >= 0.5 * slope * ages[0] - noise / 2;
        return rise > noise && stillGrowing ? slope : 0;
    }

    /** Returns the age of the lowest bucket in a range of ages. */
    private int lowest(int from, int to) {
        return IntStream.range(from, to)
                .reduce((best, age) -> at(age) <= at(best) ? age : best)
                .orElse(from);
    }

    private long at(int age) {
        return lows[Math.floorMod(closed - 1 - age, BUCKETS)];
    }

    private int size() {
        return (int) Math.max(0, Math.min(BUCKETS, closed));
    }
}
