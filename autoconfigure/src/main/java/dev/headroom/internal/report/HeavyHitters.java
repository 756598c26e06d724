package dev.headroom.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the heaviest keys of a stream in bounded memory, by the Space-Saving algorithm. When the table is full, a new key
 * takes the place of the lightest and inherits its weight as an error. So any key with more than 1/{@value #CAPACITY} of
 * the total is in the table, and the share that is shown is never too high. Not thread-safe.
 */
final class HeavyHitters {

    static final int CAPACITY = 64;

    private final Map<String, Entry> entries = new HashMap<>();
    private double total;

    /** Adds weight to a key, and returns its entry. */
    Entry add(String key, double weight) {
        Entry entry = entries.get(key);
        if (entry == null) {
            entry = new Entry(key, entries.size() < CAPACITY ? 0 : evictLightest());
            entries.put(key, entry);
        }
        entry.weight += weight;
        total += weight;
        return entry;
    }

    private double evictLightest() {
        Entry lightest = Collections.min(entries.values(), Comparator.comparingDouble(it -> it.weight + it.error));
        entries.remove(lightest.key);
        return lightest.weight + lightest.error;
    }

    /** Multiplies all weights by a factor, and drops the keys that are then lighter than {@code least}. */
    void decay(double factor, double least) {
        total *= factor;
        for (Entry entry : entries.values()) {
            entry.weight *= factor;
            entry.error *= factor;
        }
        entries.values().removeIf(entry -> entry.weight + entry.error < least);
        if (entries.isEmpty()) {
            total = 0;
        }
    }

    List<Offender> top(int most) {
        return entries.values().stream()
                .sorted(Comparator.<Entry>comparingDouble(it -> it.weight).reversed())
                .limit(most)
                .map(it -> new Offender(
                        it.key,
                        (int) Math.round(100 * it.weight / total),
                        it.cost,
                        it.requests,
                        it.refused,
                        it.traceId))
                .toList();
    }

    /** A key, with what has been counted since it entered the table. */
    static final class Entry {

        long cost;
        long requests;
        long refused;
        String traceId = "";

        private final String key;
        private double weight;
        private double error;

        private Entry(String key, double error) {
            this.key = key;
            this.error = error;
        }
    }
}
