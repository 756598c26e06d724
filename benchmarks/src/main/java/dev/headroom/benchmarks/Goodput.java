package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;

/** Runs each real load on G1 under Headroom, straight after no guard if it is healthy, or else after its bulkhead. */
final class Goodput {
    /** Long enough that a few requests of some seconds each do not decide the ratio. */
    private static final double SECONDS = 60;

    private Goodput() {}

    static void run() throws IOException, InterruptedException {
        StringBuilder table = new StringBuilder("\n| Load | Against | Goodput |\n| --- | --- | --: |\n");
        for (Load load : Stream.concat(RealLoads.healthy().stream(), RealLoads.overloads().stream())
                .filter(load -> load.healthy() || load.bulkhead() > 0)
                .map(load -> load.lasting(SECONDS))
                .toList()) {
            Result theirs = load.healthy()
                    ? Benchmarks.run(load, Server.NONE, load.usualJvm())
                    : Comparison.widestBulkhead(load);
            String guard = theirs.guard();
            Result ours = Benchmarks.run(load, Server.HEADROOM, load.usualJvm());
            String ratio = String.format(Locale.ROOT, "%.0f%%", 100 * ours.goodput() / theirs.goodput());
            table.append("| %s | %s | %s |\n"
                    .formatted(
                            load, guard, !ours.survived() ? "**died**" : theirs.survived() ? ratio : guard + " died"));
        }
        System.out.println(table);
    }
}
