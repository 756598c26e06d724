package dev.headroom.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Sends a group's requests at a fixed rate, however long the answers take. */
record OpenLoop(Client client) {

    /** Bounds the driver's threads and sockets. A request that would pass the bound counts as a failure. */
    private static final int MAX_IN_FLIGHT = 2000;

    /** Sends requests between two values of {@link System#nanoTime}, and awaits the last answer. */
    void run(long start, long end) throws InterruptedException {
        Schedule schedule = client.group().schedule();
        Semaphore inFlight = new Semaphore(MAX_IN_FLIGHT);
        ExecutorService senders = Executors.newCachedThreadPool();
        try {
            for (long arrival = 0;
                    arrival < schedule.attempts() && client.server().alive();
                    arrival++) {
                double seconds = schedule.startSeconds() + arrival / schedule.perSecond();
                long due = start + (long) (seconds * 1e9);
                if (due >= end || seconds >= schedule.stopSeconds()) {
                    break;
                }
                TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
                for (int i = 0; i < client.group().count(); i++) {
                    send(senders, inFlight, () -> client.sendOnce(start, due, end));
                }
            }
            inFlight.acquire(MAX_IN_FLIGHT);
        } finally {
            senders.shutdownNow();
        }
    }

    private void send(ExecutorService senders, Semaphore inFlight, Runnable request) {
        if (!inFlight.tryAcquire()) {
            client.tally().fail("a request that was not sent, because " + MAX_IN_FLIGHT + " had no answer yet");
            return;
        }
        senders.execute(() -> {
            try {
                request.run();
            } finally {
                inFlight.release();
            }
        });
    }
}
