package dev.headroom.benchmarks;

import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** One client of a group, on one connection. */
record Client(Server server, Clients group, Body body, Tally tally) {

    /** A request may wait 60 s to be admitted, and then has its work to do. */
    private static final int TIMEOUT_MILLIS = 90_000;

    /** Sends requests between two values of {@link System#nanoTime}, and awaits the last answer. */
    void run(int index, long start, long end) {
        Schedule schedule = group.schedule();
        ThreadLocalRandom random = ThreadLocalRandom.current();
        double delay = schedule.startSeconds() + schedule.rampSeconds() * index / group.count();
        try (Connection connection = new Connection(server.port(), TIMEOUT_MILLIS)) {
            TimeUnit.NANOSECONDS.sleep(Math.min(end, start + (long) (delay * 1e9)) - System.nanoTime());
            for (long attempt = 0; attempt < schedule.attempts() && server.alive(); attempt++) {
                long now = System.nanoTime();
                double seconds = (now - start) / 1e9;
                if (now >= end || seconds >= schedule.stopSeconds()) {
                    return;
                }
                String path = group.request().path().apply(seconds).replace("{id}", "" + random.nextInt(1 << 30));
                boolean served = request(connection, path, end);
                TimeUnit.MILLISECONDS.sleep(served ? schedule.thinkMillis() : random.nextInt(100, 401));
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns whether the request was served. */
    private boolean request(Connection connection, String path, long end) throws InterruptedException {
        boolean stoppable = group.role() == Role.STOPPABLE;
        long sent = System.nanoTime();
        try {
            if (ThreadLocalRandom.current().nextDouble() < group.disconnects()) {
                connection.send(group.request(), path, body, Math.min(body.length() / 2, 32 * 1024));
                Thread.sleep(50);
                connection.close();
                return false;
            }
            int status = stoppable
                    ? connection.exchangeUntilStopped(group.request(), path, body)
                    : connection.exchange(group.request(), path, body);
            long now = System.nanoTime();
            if (status == 200 || status == 202 || status == 304 || status == 101) {
                tally.served(now - sent, now <= end ? 1 : (double) Math.max(0, end - sent) / (now - sent));
                return true;
            }
            if (status == 503 || (status == 413 && stoppable)) {
                tally.refuse();
            } else {
                tally.fail("status " + status + " for " + path);
            }
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException ex) {
            // The last two come of an answer that is not HTTP.
            connection.close();
            tally.fail(ex + " for " + path);
        }
        return false;
    }
}
