package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measures the throughput of a trivial route with and without Headroom, in short alternating runs. */
final class Overhead {

    private static final List<Clients> CLIENTS = List.of(Clients.of(8, "/ping/{id}"));
    private static final List<String> FLAGS = List.of("-Xms512m");
    private static final int JVM_PAIRS = 6;
    private static final int ROUNDS = 40;
    private static final double SECONDS = 0.25;

    /** On two busy cores the compiler needs about 25 s. */
    private static final int WARM_UP_SECONDS = 35;

    private Overhead() {}

    static void run() throws IOException, InterruptedException {
        List<Double> ratios = new ArrayList<>();
        Jvm jvm = new Jvm(17, "G1");
        // Two JVMs never compile quite alike, so several pairs of them are used, started in either order.
        for (int pair = 0; pair < JVM_PAIRS; pair++) {
            boolean even = pair % 2 == 0;
            try (Server older = new Server(jvm, even ? Server.HEADROOM : Server.NONE, 512, FLAGS);
                    Server newer = new Server(jvm, even ? Server.NONE : Server.HEADROOM, 512, FLAGS)) {
                Server guarded = even ? older : newer;
                Server plain = even ? newer : older;
                // In turns, so that neither lies idle before it is measured.
                for (int second = 0; second < WARM_UP_SECONDS; second++) {
                    served(older, 1);
                    served(newer, 1);
                }
                List<Double> ofPair = new ArrayList<>();
                for (int round = 0; round < ROUNDS; round++) {
                    boolean guardedFirst = round % 2 == 0;
                    double first = served(guardedFirst ? guarded : plain, SECONDS);
                    double second = served(guardedFirst ? plain : guarded, SECONDS);
                    ofPair.add(guardedFirst ? first / second : second / first);
                }
                ratios.addAll(ofPair);
                System.out.printf(
                        Locale.ROOT,
                        "Unguarded %.0f requests a second, median ratio %.3f%n",
                        served(plain, 1),
                        Result.median(ofPair, Double::doubleValue));
            }
        }
        ratios.sort(null);
        int count = ratios.size();
        System.out.printf(
                Locale.ROOT,
                "Guarded over unguarded, %d paired runs: median %.3f, quartiles %.3f and %.3f%n",
                count,
                Result.median(ratios, Double::doubleValue),
                ratios.get(count / 4),
                ratios.get(3 * count / 4));
    }

    private static double served(Server server, double seconds) throws InterruptedException {
        return Driver.drive(server, CLIENTS, seconds).get(0).served();
    }
}
