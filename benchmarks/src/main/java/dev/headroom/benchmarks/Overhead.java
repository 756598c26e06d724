package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Compares the throughput and the CPU time of two guards with ample memory, in short alternating runs.
 *
 * @param pairs how many pairs of JVMs to start, since two never compile quite alike
 * @param seconds the length of a run
 */
record Overhead(Application application, Clients clients, String guard, String baseline, int pairs, double seconds) {

    private static final Clients TRIVIAL = Clients.of(8, "/ping/{id}");
    private static final int ROUNDS = 30;

    /** On two busy cores the compiler needs about 25 s. */
    private static final int WARM_UP_SECONDS = 30;

    static void ofStarter() throws IOException, InterruptedException {
        new Overhead(Application.SYNTHETIC, TRIVIAL, Server.HEADROOM, Server.NONE, 6, 0.25).run();
    }

    static void ofAgent() throws IOException, InterruptedException {
        new Overhead(Application.SYNTHETIC, TRIVIAL, Server.AGENT, Server.HEADROOM, 4, 0.25).run();
        Clients pages = Loads.named("pages").clients().get(0);
        new Overhead(Application.REAL, pages, Server.AGENT, Server.HEADROOM, 4, 0.5).run();
    }

    private Server start(String which) throws IOException, InterruptedException {
        List<String> flags = List.of("-Xms512m", "-Dshop.supplier=http://127.0.0.1:1");
        return new Server(application, new Jvm(17, "G1"), which, 512, flags);
    }

    private void run() throws IOException, InterruptedException {
        System.out.println(guard + " over " + baseline + ", " + application);
        List<Figures> ratios = new ArrayList<>();
        for (int pair = 0; pair < pairs; pair++) {
            boolean even = pair % 2 == 0;
            try (Server older = start(even ? guard : baseline);
                    Server newer = start(even ? baseline : guard)) {
                // In turns, so that neither lies idle before it is measured.
                for (int second = 0; second < WARM_UP_SECONDS; second++) {
                    measure(older, 1);
                    measure(newer, 1);
                }
                List<Figures> ofPair = rounds(even ? older : newer, even ? newer : older);
                print("Throughput in one pair", ofPair, Figures::throughput);
                ratios.addAll(ofPair);
            }
        }
        print("Throughput", ratios, Figures::throughput);
        print("CPU time for a request", ratios, Figures::cpu);
    }

    private List<Figures> rounds(Server ours, Server theirs) throws InterruptedException {
        List<Figures> ratios = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            boolean oursFirst = round % 2 == 0;
            Figures first = measure(oursFirst ? ours : theirs, seconds);
            Figures second = measure(oursFirst ? theirs : ours, seconds);
            ratios.add(oursFirst ? first.over(second) : second.over(first));
        }
        return ratios;
    }

    private Figures measure(Server server, double duration) throws InterruptedException {
        long cpu = server.cpuNanos();
        long began = System.nanoTime();
        double served = Driver.drive(server, List.of(clients), duration).get(0).served();
        return new Figures(served / (System.nanoTime() - began), (server.cpuNanos() - cpu) / served);
    }

    static <T> void print(String name, List<T> items, ToDoubleFunction<T> figure) {
        double[] sorted = items.stream().mapToDouble(figure).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%s, %d paired runs: median %.3f, quartiles %.3f and %.3f%n",
                name,
                sorted.length,
                sorted[sorted.length / 2],
                sorted[sorted.length / 4],
                sorted[3 * sorted.length / 4]);
    }

    private record Figures(double throughput, double cpu) {

        Figures over(Figures other) {
            return new Figures(throughput / other.throughput, cpu / other.cpu);
        }
    }
}
