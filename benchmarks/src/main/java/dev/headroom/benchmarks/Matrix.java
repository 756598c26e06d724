package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs each standard load under Headroom on every pair of collector and JDK. */
final class Matrix {

    private Matrix() {}

    /** Prints every run, and then a table of goodput, which for a healthy load is a share of the unguarded one. */
    static void run() throws IOException, InterruptedException {
        StringBuilder table = new StringBuilder("\n| Load |");
        Jvm.matrix().forEach(jvm -> table.append(' ').append(jvm).append(" |"));
        table.append("\n| --- |").append(" --: |".repeat(Jvm.matrix().size()));
        for (Load load : Loads.standard()) {
            table.append("\n| ").append(load).append(" |");
            for (Jvm jvm : Jvm.matrix()) {
                table.append(' ')
                        .append(load.runsOn(jvm) ? cell(load, jvm) : "")
                        .append(" |");
            }
        }
        System.out.println(table);
    }

    private static String cell(Load load, Jvm jvm) throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        for (int runs = !load.healthy() && List.of("G1", "Serial").contains(jvm.collector()) ? 3 : 1;
                runs > 0;
                runs--) {
            results.add(Benchmarks.run(load, Server.HEADROOM, jvm));
        }
        if (!results.stream().allMatch(Result::passed)) {
            return "**missed**";
        }
        double goodput = Result.median(results, Result::goodput).goodput();
        if (!load.healthy()) {
            return String.format(Locale.ROOT, "%.0f", goodput);
        }
        Result unguarded = Benchmarks.run(load, Server.NONE, jvm);
        return unguarded.survived()
                ? String.format(Locale.ROOT, "%.0f%%", 100 * goodput / unguarded.goodput())
                : "unguarded died";
    }
}
