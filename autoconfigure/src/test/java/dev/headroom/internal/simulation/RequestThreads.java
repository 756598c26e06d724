package dev.headroom.internal.simulation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that give simulated requests an allocation counter each. Starting one for every request would be slow. */
final class RequestThreads {

    private final Deque<ExecutorService> idle = new ArrayDeque<>();

    ExecutorService take() {
        return idle.isEmpty() ? create() : idle.pop();
    }

    void giveBack(ExecutorService thread) {
        idle.push(thread);
    }

    /** Its thread ends by itself once the simulation is over. */
    private static ExecutorService create() {
        ThreadPoolExecutor executor =
                new ThreadPoolExecutor(1, 1, 200, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>());
        executor.allowCoreThreadTimeOut(true);
        return executor;
    }
}
