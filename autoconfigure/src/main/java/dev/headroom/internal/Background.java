package dev.headroom.internal;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Makes the guard's threads: daemons that inherit nothing from the thread that happens to start them. */
public final class Background {

    private static final int BACKLOG = 64;

    private Background() {}

    public static Thread thread(String name, Runnable task) {
        Thread thread = new Thread(null, task, "headroom-" + name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(Background.class.getClassLoader());
        return thread;
    }

    /** Returns an executor of one thread that lives only while there is work. Its oldest task gives way when full. */
    public static ExecutorService executor(String name) {
        return new ThreadPoolExecutor(
                0,
                1,
                10,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(BACKLOG),
                task -> thread(name, task),
                new ThreadPoolExecutor.DiscardOldestPolicy());
    }

    /** Waits for a thread that has been told to end. */
    public static void stop(Thread thread) {
        LockSupport.unpark(thread);
        try {
            thread.join(2000);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    public static void stop(ExecutorService executor) {
        executor.shutdownNow();
        try {
            executor.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }
}
