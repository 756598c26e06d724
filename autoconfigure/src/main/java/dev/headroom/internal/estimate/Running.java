package dev.headroom.internal.estimate;

import java.util.Arrays;

/** What a route's requests show of their cost before they end. */
final class Running {

    /** How many requests, neighbours by age, are compared to tell a trend from an outlier. */
    static final int GROUP = 8;

    private final Growth ofOldest = new Growth();

    /** What each has allocated and how old it is, oldest first. */
    private double[] bytes = new double[GROUP];

    private long[] ages = new long[GROUP];
    private int size;

    void clear() {
        size = 0;
    }

    void add(double allocated, long age) {
        if (size == bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * size);
            ages = Arrays.copyOf(ages, 2 * size);
        }
        bytes[size] = allocated;
        ages[size++] = age;
    }

    /** Returns the highest median of any group, which is how a change in a known route first shows. */
    double trend() {
        double trend = 0;
        for (int end = size; end > 0 && size >= GROUP / 2; end -= GROUP) {
            double[] group = sorted(Math.max(0, end - GROUP), Math.min(size, GROUP));
            trend = Math.max(trend, group[group.length - GROUP / 2]);
        }
        return trend;
    }

    /**
     * Returns what the oldest requests of a new route have allocated. The first may have loaded classes, but only those
     * that have had as long to allocate can outvote them.
     */
    double oldest() {
        if (size == 0) {
            return 0;
        }
        ofOldest.update(bytes[0], ages[0]);
        int peers = 1;
        while (peers < Math.min(size, GROUP) && ages[peers] >= ofOldest.grewAt()) {
            peers++;
        }
        return sorted(0, peers)[peers / 2];
    }

    double largest() {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            largest = Math.max(largest, bytes[i]);
        }
        return largest;
    }

    /** Whether the oldest was still allocating at the latest {@link #oldest()}. */
    boolean growing() {
        return size > 0 && ofOldest.growing();
    }

    private double[] sorted(int from, int count) {
        double[] group = Arrays.copyOfRange(bytes, from, from + count);
        Arrays.sort(group);
        return group;
    }
}
