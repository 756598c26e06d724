package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Sends a load to a server, with one thread for each request in flight, for a bounded time. */
final class Driver {

    private Driver() {}

    /** Runs a load against a fresh JVM. */
    static Result run(Load load, String guard, Jvm jvm, double seconds) throws IOException, InterruptedException {
        if (load.application() == Application.SYNTHETIC) {
            return measure(load, guard, jvm, seconds);
        }
        try (Stub stub = new Stub()) {
            return measure(load.with("-Dshop.supplier=" + stub.url()), guard, jvm, seconds);
        }
    }

    private static Result measure(Load load, String guard, Jvm jvm, double seconds)
            throws IOException, InterruptedException {
        // A large photo takes seconds to encode, so the bodies are built while the server starts.
        CompletableFuture<List<Body>> building = CompletableFuture.supplyAsync(() -> bodies(load.clients()));
        try (Server server = new Server(load.application(), jvm, guard, load.heapMb(), load.flags())) {
            server.ask("fill " + load.live());
            List<Body> bodies = building.join();
            if (load.has(Role.HEALTH)) {
                // A platform probes once before it sends traffic, and that request pays for starting the servlet.
                server.status(Server.HEALTH);
            }
            long pausedBefore = server.ask("paused");
            long began = System.nanoTime();
            List<Tally> tallies = drive(server, load.clients(), bodies, seconds);
            double recovery = recovery(server, load.application());
            long paused = server.ask("paused");
            double share = paused < 0 ? Double.NaN : (paused - pausedBefore) * 1e6 / (System.nanoTime() - began);
            JsonNode report = Server.isHeadroom(guard) ? report(server) : MissingNode.getInstance();
            return new Result(
                    load,
                    guard,
                    jvm,
                    seconds,
                    tallies,
                    server.ranOutOfMemory(),
                    share,
                    recovery,
                    report.at("/counts/collectionsAsked").asLong(-1),
                    report.at("/counts/collectionsAskedMillis").asLong(0) * 1e6 / (System.nanoTime() - began),
                    report.at("/counts/stopped").asLong(0),
                    server.log() + (report.isMissingNode() ? "" : report.toPrettyString() + "\n"));
        }
    }

    static List<Tally> drive(Server server, List<Clients> groups, double seconds) throws InterruptedException {
        return drive(server, groups, bodies(groups), seconds);
    }

    private static List<Body> bodies(List<Clients> groups) {
        return groups.stream().map(group -> group.request().body().get()).toList();
    }

    private static List<Tally> drive(Server server, List<Clients> groups, List<Body> bodies, double seconds)
            throws InterruptedException {
        // Time for the clients' threads to start.
        long leadMillis =
                Math.min(200, 2L * groups.stream().mapToInt(Clients::count).sum());
        long start = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(leadMillis);
        long end = start + (long) (seconds * 1e9);
        List<Tally> tallies = new ArrayList<>();
        List<Thread> threads = new ArrayList<>();
        List<Thread> previous = List.of();
        for (int g = 0; g < groups.size(); g++) {
            Client client = new Client(server, groups.get(g), bodies.get(g), new Tally());
            tallies.add(client.tally());
            previous = threadsOf(client, previous, start, end);
            threads.addAll(previous);
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
        return tallies;
    }

    private static List<Thread> threadsOf(Client client, List<Thread> previous, long start, long end) {
        int count = client.group().schedule().openLoop() ? 1 : client.group().count();
        return IntStream.range(0, count)
                .mapToObj(index -> new Thread(() -> send(client, index, previous, start, end)))
                .toList();
    }

    private static void send(Client client, int index, List<Thread> previous, long start, long end) {
        Schedule schedule = client.group().schedule();
        try {
            long from = start;
            if (schedule.following()) {
                for (Thread thread : previous) {
                    thread.join();
                }
                from = Math.max(start, System.nanoTime());
            }
            if (schedule.openLoop()) {
                new OpenLoop(client).run(from, end);
            } else {
                client.run(index, from, end);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns the seconds from the last answer until a trivial request is served, or NaN if that takes over 15. */
    static double recovery(Server server, Application application) throws InterruptedException {
        long began = System.nanoTime();
        while (server.alive() && System.nanoTime() - began < TimeUnit.SECONDS.toNanos(15)) {
            if (server.status(application.trivialPath()) == 200) {
                return (System.nanoTime() - began) / 1e9;
            }
            Thread.sleep(100);
        }
        return Double.NaN;
    }

    /** Returns the endpoint's report without its history, or a missing node if the server gives none. */
    private static JsonNode report(Server server) {
        try {
            return ((ObjectNode) server.memory()).without("history");
        } catch (IOException | JacksonException ex) {
            return MissingNode.getInstance();
        }
    }
}
