package dev.headroom.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One run of one load.
 *
 * @param tallies one for each group of the load's clients
 * @param paused the share of time in collector pauses, or NaN if the server died
 * @param recovery the seconds from the end of the load until it served again, or NaN if it did not
 * @param collections those that Headroom asked for, or -1 if it was off or did not say
 * @param collecting the share of time that those took
 * @param stopped the running requests that it stopped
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
        long collections,
        double collecting,
        long stopped,
        String log) {

    static final String HEADER = """
            | Load | Guard | JVM | Goodput /s | Refused | Refusal p99 ms | Failed | Out of memory | p99 ms | Added p99 ms | Paused | Recovery s \
            | Collections asked | Stopped | Browse served, p99 | Others served, p99 | Health served, p99 | Verdict |
            | --- | --- | --- | --: | --: | --: | --: | --- | --: | --: | --: | --: | --: | --: | --: | --: | --: | --- |""";

    /** Returns the item with the median figure, which of an even number is the lower of the two. */
    static <T> T median(List<T> items, ToDoubleFunction<T> figure) {
        return items.stream()
                .sorted(Comparator.comparingDouble(figure))
                .toList()
                .get((items.size() - 1) / 2);
    }

    /** Returns what the clients of one role saw. */
    Tally of(Role role) {
        return Tally.sum(IntStream.range(0, tallies.size())
                .filter(i -> load.clients().get(i).role() == role)
                .mapToObj(tallies::get)
                .toList());
    }

    /** Returns what the clients saw whose goodput counts: the timed ones, the costly ones, or else the first group. */
    Tally measured() {
        if (load.has(Role.TIMED)) {
            return of(Role.TIMED);
        }
        return load.has(Role.COSTLY) ? of(Role.COSTLY) : tallies.get(0);
    }

    double goodput() {
        return measured().work() / seconds;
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

    /** Says in words which of the criteria that decide the verdict it missed. */
    List<String> misses() {
        return missed(Criterion::decides);
    }

    private List<String> missed(Predicate<Criterion> which) {
        return load.criteria().stream()
                .filter(which)
                .sorted()
                .flatMap(criterion -> criterion.missedBy(this).stream())
                .toList();
    }

    boolean passed() {
        return misses().isEmpty();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %s | %s | %d | %d | %d | %s | %d | %s | %s | %s | %s | %d | %s | %s | %s | %s |",
                load,
                guard,
                jvm,
                String.format(Locale.ROOT, goodput() < 10 ? "%.2f" : "%.1f", goodput()),
                refused(),
                Tally.sum(tallies).refusalP99Millis(),
                failed(),
                outOfMemory ? "**yes**" : "no",
                measured().p99Millis(),
                load.has(Role.TIMED) ? of(Role.TIMED).addedP99Millis() : "",
                Double.isNaN(paused) ? "" : Math.round(100 * paused) + "%",
                Double.isNaN(recovery) ? "never" : String.format(Locale.ROOT, "%.1f", recovery),
                collections <= 0
                        ? (collections < 0 ? "" : "0")
                        : collections + ", " + Math.round(100 * collecting) + "%",
                stopped,
                cell(Role.BROWSE),
                cell(load.has(Role.MODEST) ? Role.MODEST : Role.BYSTANDER),
                cell(Role.HEALTH),
                verdict());
    }

    private String verdict() {
        String verdict = passed() ? "passed" : "MISSED: " + String.join("; ", misses());
        List<String> notes = missed(criterion -> !criterion.decides());
        if (notes.isEmpty()) {
            return verdict;
        }
        return verdict + " (note: " + String.join("; ", notes) + ")";
    }

    private String cell(Role role) {
        Tally tally = of(role);
        return load.has(role)
                ? String.format(Locale.ROOT, "%.2f%%, %d ms", 100 * tally.shareServed(), tally.p99Millis())
                : "";
    }
}
