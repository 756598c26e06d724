package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.testing.FakeReadings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Drives admission with closed-loop clients against a {@link SimulatedHeap}, in steps of 10 ms on one thread. */
final class Simulation {

    static final long STEP = 10_000_000;

    private static final int THREADS = 200;

    final SimulatedHeap heap;
    final Admission admission;

    Limits limits = FakeReadings.defaults();
    Snapshot snapshot;
    Runnable afterStep = () -> {};

    private final Assessor assessor;
    private final Random random;
    private final List<Client> clients = new ArrayList<>();

    Simulation(long seed, long max, long resting) {
        this.random = new Random(seed);
        this.heap = new SimulatedHeap(max, resting);
        this.admission = new Admission(heap, () -> heap.now, () -> {}, Mode.ENFORCE, max);
        this.assessor = new Assessor(admission, THREADS);
        run(0.05);
    }

    Route route(String name, long declared) {
        return admission.routes().named(name, declared);
    }

    Crowd add(int count, double rampSeconds, Crowd crowd) {
        for (int i = 0; i < count; i++) {
            clients.add(new Client(crowd, heap.now + (long) (rampSeconds * 1e9 * i / count)));
        }
        return crowd;
    }

    /** Lets the requests in flight end, and starts no more. */
    void stop() {
        clients.forEach(client -> client.next = Long.MAX_VALUE);
        while (clients.stream().anyMatch(client -> client.ticket != null)) {
            run(0.01);
        }
        clients.clear();
    }

    void run(double seconds) {
        for (long end = heap.now + (long) (seconds * 1e9); heap.now < end; heap.now += STEP) {
            Collections.shuffle(clients, random);
            clients.forEach(Client::step);
            snapshot = assessor.assess(heap.read(), limits);
            afterStep.run();
        }
    }

    /** Clients of one route, what each of their requests does, and what they saw. */
    static final class Crowd {

        final Route route;
        Priority priority = Priority.NORMAL;
        boolean async;
        long bodyLength;
        int waitSteps;
        int steps;
        int lingerSteps;
        long holds;
        long garbagePerStep;
        long leaves;
        long leavesSoftly;
        int served;
        int refused;

        Crowd(Route route, int steps) {
            this.route = route;
            this.steps = steps;
        }

        Crowd holding(long bytes) {
            holds = bytes;
            return this;
        }

        Crowd after(int waitFirst) {
            waitSteps = waitFirst;
            return this;
        }

        Crowd churning(long bytesPerStep) {
            garbagePerStep = bytesPerStep;
            return this;
        }
    }

    private final class Client {

        final Crowd crowd;
        long next;
        Ticket ticket;
        int age;
        long holding;

        Client(Crowd crowd, long next) {
            this.crowd = crowd;
            this.next = next;
        }

        void step() {
            if (ticket == null && heap.now >= next) {
                ticket = admission.offer(crowd.route, crowd.priority, crowd.bodyLength);
                age = 0;
            }
            if (ticket == null || !ticket.decided()) {
                return;
            }
            if (ticket.granted()) {
                work();
            } else {
                crowd.refused++;
                ticket = null;
                next = Math.max(next, heap.now + (10 + random.nextInt(30)) * STEP);
            }
        }

        private void work() {
            if (age == 0 && crowd.async) {
                ticket.leaveThread(0, () -> age <= crowd.waitSteps + crowd.steps);
            }
            if (age == crowd.waitSteps) {
                holding = crowd.holds;
                heap.allocate(holding + crowd.leaves + crowd.leavesSoftly);
                heap.held += holding;
                heap.resting += crowd.leaves;
                heap.soft += crowd.leavesSoftly;
            }
            heap.garbage(crowd.garbagePerStep);
            if (++age == crowd.waitSteps + crowd.steps + 1) {
                heap.held -= holding;
                heap.drop(holding);
            }
            boolean hasThread = !crowd.async || admission.waitingRoom.size() < THREADS - 20;
            if (age > crowd.waitSteps + crowd.steps + crowd.lingerSteps && hasThread) {
                ticket.close();
                ticket.close();
                ticket = null;
                crowd.served++;
            }
        }
    }
}
