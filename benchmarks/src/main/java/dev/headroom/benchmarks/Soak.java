package dev.headroom.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Alternates calm and overload on one JVM, with clients that hang up, and shows whether the guard leaves anything. */
final class Soak {

    private static final double HANG_UP = 0.1;

    private static final List<Clients> CALM = List.of(
            Clients.of(10, "/garbage/{id}?kb=512&ms=100"),
            Clients.of(20, "/poll/{id}?ms=1000").disconnecting(HANG_UP));

    private static final List<String> OVERLOADS = List.of("crowd", "async", "upload", "sessions");

    private Soak() {}

    static void run(Duration time) throws IOException, InterruptedException {
        System.out.println("| Minute | Served | Refused | Refused when calm | Failed | Reserved | In flight"
                + " | Guard's threads | Guard's objects, KB | Live heap, MB |\n" + "| --: ".repeat(10) + "|");
        try (Server server = new Server(new Jvm(17, "G1"), Server.HEADROOM, 256, List.of())) {
            List<Tally> calm = new ArrayList<>();
            List<Tally> all = new ArrayList<>();
            for (int minute = 1; minute <= time.toMinutes(); minute++) {
                for (String name : OVERLOADS) {
                    all.addAll(Driver.drive(
                            server, List.of(Loads.named(name).clients().get(0).disconnecting(HANG_UP)), 7));
                    Driver.recovery(server, Application.SYNTHETIC);
                    calm.addAll(Driver.drive(server, CALM, 5));
                    if (!server.alive()) {
                        throw new IOException(
                                "The server died in " + name + " of round " + minute + ":\n" + server.log());
                    }
                }
                Thread.sleep(1000);
                report(
                        server,
                        minute,
                        calm,
                        Stream.concat(all.stream(), calm.stream()).toList());
            }
            System.out.println("OutOfMemoryError: " + (server.ranOutOfMemory() ? "yes" : "no"));
        }
    }

    private static void report(Server server, int minute, List<Tally> calm, List<Tally> all)
            throws IOException, InterruptedException {
        JsonNode memory = server.memory();
        System.out.printf(
                Locale.ROOT,
                "| %d | %d | %d | %d | %d | %d | %d | %d | %d | %d |%n",
                minute,
                sum(all, Tally::served),
                sum(all, Tally::refused),
                sum(calm, Tally::refused),
                sum(all, Tally::failed),
                memory.at("/heap/reserved").asLong(),
                memory.at("/counts/inFlight").asLong(),
                server.ask("threads"),
                server.ask("bytes dev.headroom.internal") >> 10,
                server.ask("bytes Total") >> 20);
    }

    private static long sum(List<Tally> tallies, ToLongFunction<Tally> figure) {
        return tallies.stream().mapToLong(figure).sum();
    }
}
