package dev.headroom.internal.sampler;

import dev.headroom.Priority;
import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Route;
import dev.headroom.internal.admission.Ticket;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Drives admission with closed-loop clients that share two processors and a {@link SimulatedHeap}, from a seed. */
final class Simulation {
    static final long STEP = 10_000_000;
    private static final int THREADS = 200;
    private static final double CORES = 2;

    final SimulatedHeap heap;
    final Admission admission;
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
        this.admission = new Admission(heap, () -> heap.now, () -> nextReading = 0, Mode.ENFORCE);
        this.sampler = new Sampler(admission, heap, THREADS);
        run(0.05);
    }

    /** Gives each request a thread with a counter. Without this they are virtual, which is the harder case. */
    Simulation onPlatformThreads(boolean platform) {
        heap.counting = platform;
        return this;
    }

    Route route(String name, long declared) {
        return admission.routes().named(name, declared);
    }

    Crowd learned(String route, int steps) {
        return new Crowd(route(route, Route.LEARNED), steps);
    }

    Ticket offer(Route route) {
        return admission.offer(route, 0, Priority.NORMAL, 0);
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
            clients.add(new SimulatedClient(crowd, heap, admission, heap.now + (long) (rampSeconds * 1e9 * i / count)));
        }
        return crowd;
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
