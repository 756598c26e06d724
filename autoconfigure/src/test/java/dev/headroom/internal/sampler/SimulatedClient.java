package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Ticket;
import java.util.Random;

/** One client of a {@link Crowd}, which sends its next request when the last one returns. */
final class SimulatedClient {
    private final Crowd crowd;
    private final SimulatedHeap heap;
    private final Admission admission;
    private long next;
    private int sent;
    private Ticket ticket;
    private long since;
    private int age;
    private int factor;
    private double cpu;
    private long holding;
    private int collectionsAtStart;

    SimulatedClient(Crowd crowd, SimulatedHeap heap, Admission admission, long first) {
        this.crowd = crowd;
        this.heap = heap;
        this.admission = admission;
        this.next = first;
    }

    boolean busy() {
        return ticket != null;
    }

    void stop() {
        next = Long.MAX_VALUE;
    }

    boolean computing() {
        return ticket != null && ticket.granted() && age > crowd.waitSteps && cpu < crowd.cpuSteps;
    }

    /** @param core the share of a processor that it gets if it computes */
    void step(double core, Random random) {
        if (ticket == null && heap.now >= next && sent++ < crowd.requestsEach) {
            heap.onNewThread(
                    () -> ticket = admission.offer(crowd.route, crowd.shape, crowd.priority, crowd.bodyLength));
            since = heap.now;
            age = 0;
            cpu = 0;
            factor = crowd.rarity > 1 && random.nextInt(crowd.rarity) == 0 ? crowd.rareFactor : 1;
            heap.garbage(heap.perRequest);
        }
        if (ticket == null || !ticket.decided()) {
            return;
        }
        if (!ticket.granted()) {
            crowd.refused++;
            end(10 + random.nextInt(30));
        } else if (computing()) {
            cpu += core / factor;
            hold((long) (core * crowd.heldPerCpuStep));
            garbage((long) (core * crowd.garbagePerCpuStep));
        } else {
            work();
        }
    }

    private void work() {
        int letGo = crowd.waitSteps + crowd.steps + (crowd.cpuSteps > 0 ? 2 : 1);
        if (age == 0) {
            collectionsAtStart = heap.collections;
            crowd.longestWait = Math.max(crowd.longestWait, heap.now - since);
            if (crowd.async) {
                ticket.leaveThread(0, () -> age < letGo);
            }
            if (crowd.detached) {
                ticket.detach();
            }
        }
        if (age == crowd.waitSteps) {
            hold(factor * crowd.holds);
            allocate(crowd.leaves + crowd.leavesSoftly);
            heap.rest(crowd.leaves, crowd.staySteps * Simulation.STEP);
            heap.soft += crowd.leavesSoftly;
        }
        if (crowd.holdsLater > 0 && age == crowd.waitSteps + crowd.laterStep) {
            hold(factor * crowd.holdsLater);
        }
        garbage(age < letGo ? crowd.garbagePerStep : 0);
        if (++age == letGo) {
            heap.held -= holding;
            heap.drop(heap.collections > collectionsAtStart ? holding : 0);
            heap.dropYoung(heap.collections > collectionsAtStart ? 0 : holding);
            holding = 0;
        }
        if (age >= letGo + crowd.lingerSteps) {
            if (crowd.fails) {
                ticket.failed();
            }
            ticket.close();
            ticket.close();
            crowd.served++;
            end(crowd.thinkSteps);
        }
    }

    private void hold(long bytes) {
        long room = (long) (heap.rounding * bytes);
        heap.allocate(bytes, room);
        count(bytes);
        heap.held += room;
        holding += room;
    }

    private void allocate(long bytes) {
        heap.allocate(bytes);
        count(bytes);
    }

    /** What an async request causes is allocated on another thread. */
    private void count(long bytes) {
        heap.count(ticket.thread(), crowd.async ? 0 : bytes);
    }

    private void garbage(long bytes) {
        heap.garbage(bytes);
        count(bytes);
    }

    private void end(int pause) {
        ticket = null;
        next = Math.max(next, heap.now + pause * Simulation.STEP);
    }
}
