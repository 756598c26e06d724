package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Sends a load to a server, one thread for each client, for a bounded time. */
final class Driver {

    private final Server server;
    private final long start;
    private final long end;

    private Driver(Server server, int clients, double seconds) {
        this.server = server;
        // Time for the clients' threads to start.
        this.start = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(Math.min(200, 2L * clients));
        this.end = start + (long) (seconds * 1e9);
    }

    /** Runs a load against a fresh JVM. */
    static Result run(Load load, String guard, Jvm jvm, double seconds) throws IOException, InterruptedException {
        try (Server server = new Server(jvm, guard, load.heapMb(), load.flags())) {
            server.ask("fill " + load.live());
            long pausedBefore = server.ask("paused");
            long began = System.nanoTime();
            List<Tally> tallies = drive(server, load.clients(), seconds);
            long paused = server.ask("paused");
            double share = paused < 0 ? Double.NaN : (paused - pausedBefore) * 1e6 / (System.nanoTime() - began);
            double recovery = recovery(server);
            return new Result(
                    load, guard, jvm, seconds, tallies, server.ranOutOfMemory(), share, recovery, server.log());
        }
    }

    static List<Tally> drive(Server server, List<Clients> groups, double seconds) throws InterruptedException {
        Driver driver =
                new Driver(server, groups.stream().mapToInt(Clients::count).sum(), seconds);
        List<Tally> tallies = new ArrayList<>();
        List<Thread> threads = new ArrayList<>();
        for (Clients clients : groups) {
            Tally tally = new Tally();
            tallies.add(tally);
            for (int i = 0; i < clients.count(); i++) {
                double delay = clients.startSeconds() + clients.rampSeconds() * i / clients.count();
                threads.add(new Thread(() -> driver.client(clients, delay, tally)));
            }
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
        return tallies;
    }

    /** Returns the seconds from the last answer until a trivial request is served, or NaN if that takes over 15. */
    static double recovery(Server server) throws InterruptedException {
        long began = System.nanoTime();
        while (server.alive() && System.nanoTime() - began < TimeUnit.SECONDS.toNanos(15)) {
            if (server.status("/ping/0") == 200) {
                return (System.nanoTime() - began) / 1e9;
            }
            Thread.sleep(100);
        }
        return Double.NaN;
    }

    private void client(Clients clients, double delay, Tally tally) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        try (Connection connection = new Connection(server.port())) {
            TimeUnit.NANOSECONDS.sleep(start + (long) (delay * 1e9) - System.nanoTime());
            for (long now = System.nanoTime(); now < end && server.alive(); now = System.nanoTime()) {
                String path = clients.path().apply((now - start) / 1e9).replace("{id}", "" + random.nextInt(1 << 30));
                if (!request(connection, clients, path, tally)) {
                    Thread.sleep(random.nextInt(100, 401));
                }
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns whether the request was served. */
    private boolean request(Connection connection, Clients clients, String path, Tally tally)
            throws InterruptedException {
        long sent = System.nanoTime();
        try {
            if (ThreadLocalRandom.current().nextDouble() < clients.disconnects()) {
                connection.send(path, clients.bodyBytes(), Math.min(clients.bodyBytes() / 2, 32 * 1024));
                Thread.sleep(50);
                connection.close();
                return false;
            }
            int status = connection.exchange(path, clients.bodyBytes());
            long now = System.nanoTime();
            switch (status) {
                case 200 -> tally.served(now - sent, now <= end);
                case 503 -> tally.refuse();
                default -> tally.fail("status " + status);
            }
            return status == 200;
        } catch (IOException ex) {
            connection.close();
            tally.fail(ex.toString());
            return false;
        }
    }
}
