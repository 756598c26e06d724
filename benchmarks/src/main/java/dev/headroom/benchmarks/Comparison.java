package dev.headroom.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Runs each standard load on G1 under Headroom and under each alternative. */
final class Comparison {

    private static final String DEFAULT_BULKHEAD = "bulkhead-25";
    private static final int RUNS = 3;

    private Comparison() {}

    /** Prints every run, and then a table with one run of each guard. */
    static void run(Path chart) throws IOException, InterruptedException {
        List<Result> table = new ArrayList<>();
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (Load load : Loads.standard()) {
            Map<String, Result> results = new LinkedHashMap<>();
            for (String guard : List.of(Server.NONE, "formula", "limits", DEFAULT_BULKHEAD)) {
                results.put(guard, Benchmarks.run(load, guard, load.usualJvm()));
            }
            Optional<String> reference = load.healthy() ? Optional.of(Server.NONE) : tuned(load, results);
            List<Result> references =
                    new ArrayList<>(reference.map(results::get).stream().toList());
            List<Result> headroom = new ArrayList<>();
            for (int i = 0; i < RUNS; i++) {
                if (i > 0 && reference.isPresent()) {
                    references.add(Benchmarks.run(load, reference.get(), load.usualJvm()));
                }
                headroom.add(Benchmarks.run(load, Server.HEADROOM, load.usualJvm()));
            }
            Result ours = shown(headroom, Result::passed);
            reference.ifPresent(guard -> results.put(guard, shown(references, Result::survived)));
            // A run of the reference that died must not flatter Headroom.
            references.removeIf(result -> !result.survived());
            if (!references.isEmpty()) {
                Result theirs = Result.median(references, result -> -result.goodput());
                ratios.put(load.name(), ours.goodput() / theirs.goodput());
            }
            table.addAll(results.values());
            table.add(ours);
        }
        System.out.println("\n" + Result.HEADER);
        table.forEach(System.out::println);
        ratios.forEach((name, ratio) -> System.out.printf(Locale.ROOT, "%s: %.0f%%%n", name, 100 * ratio));
        Files.writeString(chart, Chart.of(ratios));
    }

    /** Returns a run that went wrong if there is one, else the median. */
    private static Result shown(List<Result> runs, Predicate<Result> sound) {
        return runs.stream().filter(sound.negate()).findFirst().orElse(Result.median(runs, Result::goodput));
    }

    /** Returns the better of the default bulkhead and the widest, of those that survived. */
    private static Optional<String> tuned(Load load, Map<String, Result> results)
            throws IOException, InterruptedException {
        if (load.bulkhead() == 0) {
            return Optional.empty();
        }
        Result widest = widestBulkhead(load);
        results.put(widest.guard(), widest);
        return Stream.of(widest, results.getOrDefault(DEFAULT_BULKHEAD, widest))
                .filter(Result::survived)
                .max(Comparator.comparingDouble(Result::goodput))
                .map(Result::guard);
    }

    /** Tries the load's own size of bulkhead and then smaller ones, until one survives or none is left. */
    static Result widestBulkhead(Load load) throws IOException, InterruptedException {
        for (int size = load.bulkhead(); ; size -= Math.max(1, size / 8)) {
            Result result = Benchmarks.run(load, "bulkhead-" + size, load.usualJvm());
            if (result.survived() || size == 1) {
                return result;
            }
        }
    }
}
