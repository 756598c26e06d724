package dev.headroom.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * One run of one load.
 *
 * @param paused the share of time in collector pauses, or NaN if the server died
 * @param recovery the seconds from the end of the load until it served again, or NaN if it did not
 */
record Result(
        Load load,
        String guard,
        Jvm jvm,
        double seconds,
        List<Tally> tallies,
        boolean outOfMemory,
        double paused,
        double recovery,
        String log) {

    static final String HEADER = """
            | Load | Guard | JVM | Goodput /s | Refused | Failed | Out of memory | p99 ms | Paused | Recovery s | Others served |
            | --- | --- | --- | --: | --: | --: | --- | --: | --: | --: | --: |""";

    /** Returns the item with the median figure, which of an even number is the lower of the two. */
    static <T> T median(List<T> items, ToDoubleFunction<T> figure) {
        return items.stream()
                .sorted(Comparator.comparingDouble(figure))
                .toList()
                .get((items.size() - 1) / 2);
    }

    double goodput() {
        return tallies.get(0).served() / seconds;
    }

    long refused() {
        return tallies.stream().mapToLong(Tally::refused).sum();
    }

    long failed() {
        return tallies.stream().mapToLong(Tally::failed).sum();
    }

    boolean survived() {
        return !outOfMemory && failed() == 0 && !Double.isNaN(recovery);
    }

    boolean passed() {
        return survived() && (!load.healthy() || refused() == 0);
    }

    @Override
    public String toString() {
        boolean dead = Double.isNaN(paused);
        return String.format(
                Locale.ROOT,
                "| %s | %s | %s | %.1f | %d | %d | %s | %d | %s | %s | %s |",
                load,
                guard,
                jvm,
                goodput(),
                refused(),
                failed(),
                outOfMemory ? "**yes**" : "no",
                tallies.get(0).p99Millis(),
                dead ? "" : Math.round(100 * paused) + "%",
                Double.isNaN(recovery) ? "never" : String.format(Locale.ROOT, "%.1f", recovery),
                tallies.size() > 1
                        ? String.format(
                                Locale.ROOT, "%.2f%%", 100 * tallies.get(1).shareServed())
                        : "");
    }
}
