package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** Shows the leak forecast and the thrashing signal on a real JVM. */
final class Signals {

    private static final int LEAK_KB = 64;
    private static final Clients LEAK = Clients.of(1, "/leak/{id}?kb=" + LEAK_KB + "&ms=50");
    private static final Clients TRAFFIC = Clients.of(4, "/garbage/{id}?kb=1024&ms=100");

    private Signals() {}

    static void run() throws IOException, InterruptedException {
        leak();
        thrashing();
    }

    /** A cache fills for two minutes beside other traffic, and then levels off. */
    private static void leak() throws IOException, InterruptedException {
        try (Server server = new Server(new Jvm(17, "G1"), Server.HEADROOM, 512, List.of())) {
            long leaked =
                    Driver.drive(server, List.of(LEAK, TRAFFIC), 120).get(0).served() * LEAK_KB * 1024;
            JsonNode forecast = server.memory().get("leak");
            System.out.printf(
                    Locale.ROOT,
                    "Leaked %.1f MB a minute, and the forecast was %.1f%n",
                    leaked / 2.0 / (1 << 20),
                    forecast.path("bytesPerMinute").asDouble(Double.NaN) / (1 << 20));
            int seconds = 0;
            for (; seconds < 120 && server.memory().at("/leak/suspected").asBoolean(); seconds += 5) {
                Driver.drive(server, List.of(TRAFFIC), 5);
            }
            System.out.println(
                    "After " + seconds + " s without growth: " + server.memory().get("leak"));
        }
    }

    /** The limits are raised out of the way, as someone might who wants all of the heap. */
    private static void thrashing() throws IOException, InterruptedException {
        List<String> flags = List.of("-Dheadroom.heap.min-free=1%", "-Xms256m");
        try (Server server = new Server(new Jvm(17, "Serial"), Server.HEADROOM, 256, flags)) {
            server.status("/scatter?share=0.82");
            Tally tally = Driver.drive(server, List.of(Clients.of(4, "/garbage/{id}?kb=1024&ms=1")), 20)
                    .get(0);
            server.ask("release");
            System.out.printf(
                    Locale.ROOT,
                    "Thrashing: %d served, %d refused, %d failed, serving again %.1f s after relief%n",
                    tally.served(),
                    tally.refused(),
                    tally.failed(),
                    Driver.recovery(server, Application.SYNTHETIC));
            server.log().lines().filter(line -> line.contains("Headroom is ")).forEach(System.out::println);
        }
    }
}
