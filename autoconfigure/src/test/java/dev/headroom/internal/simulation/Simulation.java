package dev.headroom.internal.simulation;

import dev.headroom.Priority;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.sampler.Sampler;
import dev.headroom.testing.FakeReadings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/** Drives the core with clients that share two processors and a {@link SimulatedHeap}, from a seed. */
final class Simulation {
    static final long MILLISECOND = 1_000_000;
    static final long SECOND = 1000 * MILLISECOND;
    static final long STEP = 10 * MILLISECOND;
    private static final int THREADS = 200;
    private static final double CORES = 2;

    final SimulatedHeap heap;
    final Limiter limiter;
    final Checkpoints checkpoints = new Checkpoints(this::wake);
    Limits limits = FakeReadings.defaults();
    Snapshot snapshot;
    Runnable afterStep = () -> {};

    private final Sampler sampler;
    private final Random random;
    private final List<SimulatedClient> clients = new ArrayList<>();
    private long nextReading;

    Simulation(long seed, long max, long resting) {
        this.random = new Random(seed);

        this.heap = new SimulatedHeap(max, resting);
        this.limiter = new Limiter(heap, () -> heap.now, this::wake);
        this.sampler = new Sampler(heap, limiter, checkpoints, THREADS);
        run(0.05);
    }

    /** Gives each request a thread with a counter. Without this they are virtual, which is the harder case. */
    Simulation onPlatformThreads(boolean platform) {
        heap.counting = platform;
        return this;
    }

    Route route(String name, long declared) {
        return limiter.routes().named(name, declared);
    }

    Crowd learned(String route, int steps) {
        return new Crowd(route(route, Route.LEARNED), steps);
    }

    CompletableFuture<Permit> offer(Route route) {
        return offer(route, Priority.NORMAL);
    }

    CompletableFuture<Permit> offer(Route route, Priority priority) {
        return limiter.acquireAsync(new Work(route, 0, priority));
    }

    private void wake() {
        nextReading = 0;
    }

    List<RouteFigures> routes() {
        return sampler.routes();
    }

    /** Returns the route's cost, as an operator sees it. */
    long cost(Crowd crowd) {
        return routes().stream()
                .filter(row -> row.route().equals(crowd.route.name()))
                .mapToLong(RouteFigures::cost)
                .sum();
    }

    Crowd add(int count, double rampSeconds, Crowd crowd) {
        for (int i = 0; i < count; i++) {
            clients.add(new SimulatedClient(crowd, heap, limiter, heap.now + (long) (rampSeconds * 1e9 * i / count)));
        }
        return crowd;
    }

    /** Has requests arrive at a fixed rate from now on, however long they take. */
    Crowd arriving(double perSecond, double seconds, Crowd crowd) {
        return add((int) Math.max(1, perSecond * seconds), seconds, crowd.times(1));
    }

    /** Adds a crowd, and runs. */
    Crowd run(double seconds, int count, double rampSeconds, Crowd crowd) {
        add(count, rampSeconds, crowd);
        run(seconds);
        return crowd;
    }

    /** Has so much rest. */
    void fill(long bytes) {
        heap.allocate(bytes - heap.resting);
        heap.resting = bytes;
        run(0.5);
    }

    /** Lets the requests in flight end, and starts no more. */
    void stop() {
        clients.forEach(SimulatedClient::stop);
        while (clients.stream().anyMatch(SimulatedClient::busy)) {
            run(0.01);
        }
        clients.clear();
    }

    void run(double seconds) {
        for (long end = heap.now + (long) (seconds * 1e9); heap.now < end; heap.now += STEP) {
            heap.tick();
            clients.removeIf(SimulatedClient::finished);
            Collections.shuffle(clients, random);
            double core = Math.min(
                    1,
                    CORES / clients.stream().filter(SimulatedClient::computing).count());
            clients.forEach(client -> client.step(core, random));
            if (heap.now >= nextReading || heap.asking()) {
                // A request that is resumed must not change the heap during the reading.
                synchronized (heap) {
                    snapshot = sampler.sample(heap.read(), limits);
                }
                nextReading = heap.now + sampler.interval();
            }
            afterStep.run();
        }
    }
}
