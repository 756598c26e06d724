package dev.headroom.internal.simulation;

import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Work;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** One client of a {@link Crowd}, which sends its next request when the last one returns. */
final class SimulatedClient {
    private final Crowd crowd;
    private final SimulatedHeap heap;
    private final Limiter limiter;
    private long next;
    private int sent;
    private CompletableFuture<Permit> answer;
    private Permit permit;
    private ExecutorService thread;
    private long since;
    private int age;
    private int factor;
    private double cpu;
    private long holding;
    private int collectionsAtStart;

    SimulatedClient(Crowd crowd, SimulatedHeap heap, Limiter limiter, long first) {
        this.crowd = crowd;
        this.heap = heap;
        this.limiter = limiter;
        this.next = first;
    }

    boolean busy() {
        return answer != null;
    }

    boolean finished() {
        return !busy() && sent >= crowd.requestsEach;
    }

    void stop() {
        next = Long.MAX_VALUE;
    }

    boolean computing() {
        return permit != null && permit.granted() && age > crowd.waitSteps && cpu < crowd.cpuSteps;
    }

    /** @param core the share of a processor that it gets if it computes */
    void step(double core, Random random) {
        if (answer == null && heap.now >= next && sent++ < crowd.requestsEach) {
            ask(new Work(crowd.route, crowd.shape, crowd.priority));
            since = heap.now;
            age = 0;
            cpu = 0;
            factor = crowd.rarity > 1 && random.nextInt(crowd.rarity) == 0 ? crowd.rareFactor : 1;
            heap.garbage(heap.perRequest);
        }
        if (answer == null || !answer.isDone()) {
            return;
        }
        permit = answer.join();
        if (!permit.granted()) {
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

    private void ask(Work work) {
        if (heap.counting) {
            thread = heap.threads.take();
            answer = CompletableFuture.supplyAsync(() -> limiter.acquireAsync(work), thread)
                    .join();
        } else {
            answer = limiter.acquireAsync(work);
        }
    }

    private void work() {
        int letGo = crowd.waitSteps + crowd.steps + (crowd.cpuSteps > 0 ? 2 : 1);
        if (age == 0) {
            collectionsAtStart = heap.collections;
            crowd.longestWait = Math.max(crowd.longestWait, heap.now - since);
            if (crowd.async) {
                permit.leaveThread(0, () -> age < letGo);
            }
            if (crowd.detached) {
                permit.detach();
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

            permit.close();
            permit.close();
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
        heap.count(permit.meter().thread(), crowd.async ? 0 : bytes);
    }

    private void garbage(long bytes) {
        heap.garbage(bytes);
        count(bytes);
    }

    private void end(int pause) {
        if (thread != null) {
            heap.threads.giveBack(thread);
            thread = null;
        }
        permit = null;
        answer = null;
        next = Math.max(next, heap.now + pause * Simulation.STEP);
    }
}
