package dev.headroom.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Runs each standard load on G1 under Headroom and under each alternative. */
final class Comparison {

    private static final int DEFAULT_BULKHEAD = 25;

    private Comparison() {}

    static void run(Path chart) throws IOException, InterruptedException {
        System.out.println(Result.HEADER);
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (Load load : Loads.standard()) {
            Jvm jvm = load.usualJvm();
            Result unguarded = Benchmarks.run(load, Server.NONE, jvm);
            Benchmarks.run(load, "formula", jvm);
            Benchmarks.run(load, "limits", jvm);
            Result bulkhead = Benchmarks.run(load, "bulkhead-" + DEFAULT_BULKHEAD, jvm);
            double reference = load.healthy() ? unguarded.goodput() : tuned(load, bulkhead);
            Result headroom = Benchmarks.run(load, Server.HEADROOM, jvm);
            if (reference > 0) {
                ratios.put(load.name(), headroom.goodput() / reference);
            }
        }
        ratios.forEach((name, ratio) -> System.out.printf(Locale.ROOT, "%s: %.0f%%%n", name, 100 * ratio));
        Files.writeString(chart, Chart.of(ratios));
    }

    /** Returns the best goodput of a bulkhead that survives, trying the load's own size and then smaller ones. */
    private static double tuned(Load load, Result byDefault) throws IOException, InterruptedException {
        double best = byDefault.survived() ? byDefault.goodput() : 0;
        for (int size = load.bulkhead(); size > 0; size -= Math.max(1, size / 8)) {
            Result result =
                    size == DEFAULT_BULKHEAD ? byDefault : Benchmarks.run(load, "bulkhead-" + size, load.usualJvm());
            if (result.survived()) {
                return Math.max(best, result.goodput());
            }
        }
        return 0;
    }
}
