package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measures the throughput of a trivial route with and without Headroom, in short alternating runs. */
final class Overhead {

    private static final List<Clients> CLIENTS = List.of(Clients.of(8, "/ping/{id}"));
    private static final int JVM_PAIRS = 6;
    private static final int ROUNDS = 40;
    private static final double SECONDS = 0.25;

    /** On two busy cores the compiler needs about 25 s. */
    private static final int WARM_UP_SECONDS = 35;

    private Overhead() {}

    static void run() throws IOException, InterruptedException {
        List<Double> ratios = new ArrayList<>();
        Jvm jvm = new Jvm(17, "G1");
        // Two JVMs never compile quite alike, so several pairs of them are used.
        for (int pair = 0; pair < JVM_PAIRS; pair++) {
            try (Server guarded = new Server(jvm, Server.HEADROOM, 512, List.of("-Xms512m"));
                    Server plain = new Server(jvm, Server.NONE, 512, List.of("-Xms512m"))) {
                served(guarded, WARM_UP_SECONDS);
                served(plain, WARM_UP_SECONDS);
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
