package dev.headroom.internal.cost;

import java.util.ArrayList;
import java.util.List;

/** Adds up what the tasks of one unit of work allocate on other threads. Thread-safe. */
final class TaskMeters {

    private final List<AllocationMeter> running = new ArrayList<>();
    private long ended;

    synchronized void add(AllocationMeter task) {
        running.add(task);
    }

    synchronized void remove(AllocationMeter task) {
        task.stop();
        if (running.remove(task)) {
            ended += task.allocated();
        }
    }

    synchronized long allocated() {
        long total = ended;
        for (AllocationMeter task : running) {
            total += task.allocated();
        }
        return total;
    }

    synchronized boolean anyRunning() {
        return !running.isEmpty();
    }

    /** Whether tasks run, and each on a thread that has a counter. */
    synchronized boolean counting() {
        for (AllocationMeter task : running) {
            if (!task.hasCounter()) {
                return false;
            }
        }
        return anyRunning();
    }
}
