package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Times what the agent adds to the start of a server, in each way of loading it. */
final class StartUp {
    private static final int STARTS = 11;

    private StartUp() {}

    static void run() throws IOException, InterruptedException {
        List<String> atLaunch = List.of("-javaagent:" + Application.agent("headroom-agent"));
        List<Double> plain = new ArrayList<>();
        List<Double> fromClassPath = new ArrayList<>();
        List<Double> fromFlag = new ArrayList<>();
        for (int i = 0; i < STARTS; i++) {
            double late = seconds(Server.AGENT, List.of());
            double without = seconds(Server.HEADROOM, List.of());
            plain.add(without);
            fromClassPath.add(late - without);
            fromFlag.add(seconds(Server.HEADROOM, atLaunch) - without);
        }
        Overhead.print("Seconds to start with no agent", plain, Double::doubleValue);
        Overhead.print("Seconds added from the class path", fromClassPath, Double::doubleValue);
        Overhead.print("Seconds added by -javaagent", fromFlag, Double::doubleValue);
    }

    private static double seconds(String guard, List<String> flags) throws IOException, InterruptedException {
        long began = System.nanoTime();
        try (Server server = new Server(new Jvm(17, "G1"), guard, 512, flags)) {
            return server.alive() ? (System.nanoTime() - began) / 1e9 : Double.NaN;
        }
    }
}
