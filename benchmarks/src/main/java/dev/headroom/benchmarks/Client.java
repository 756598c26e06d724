package dev.headroom.benchmarks;

import java.io.IOException;
import java.net.SocketTimeoutException;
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
        int patience = group.request().patienceMillis();
        try (Connection connection = new Connection(server.port(), patience > 0 ? patience : TIMEOUT_MILLIS)) {
            TimeUnit.NANOSECONDS.sleep(Math.min(end, start + (long) (delay * 1e9)) - System.nanoTime());
            for (long attempt = 0; attempt < schedule.attempts() && server.alive(); attempt++) {
                long now = System.nanoTime();
                double seconds = (now - start) / 1e9;
                if (now >= end || seconds >= schedule.stopSeconds()) {
                    return;
                }
                boolean goesOn = request(connection, seconds, now, end);
                TimeUnit.MILLISECONDS.sleep(goesOn ? schedule.thinkMillis() : random.nextInt(100, 401));
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Sends one request on a connection of its own, and counts its latency from the time at which it was due. */
    void sendOnce(long start, long due, long end) {
        try (Connection connection = new Connection(server.port(), TIMEOUT_MILLIS)) {
            request(connection, (due - start) / 1e9, due, end);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns whether the client goes on without backing off: it was served, or has given up waiting. */
    private boolean request(Connection connection, double seconds, long sent, long end) throws InterruptedException {
        String id = "" + ThreadLocalRandom.current().nextInt(1 << 30);
        String path = group.request().path().apply(seconds).replace("{id}", id);
        boolean stoppable = group.role() == Role.STOPPABLE;
        try {
            if (ThreadLocalRandom.current().nextDouble() < group.disconnects()) {
                connection.send(group.request(), path, body, Math.min(body.length() / 2, 32 * 1024));
                Thread.sleep(50);
                connection.close();
                return false;
            }
            Answer answer = stoppable
                    ? connection.exchangeUntilStopped(group.request(), path, body)
                    : connection.exchange(group.request(), path, body);
            long now = System.nanoTime();
            int status = answer.status();
            if (status == 200 || status == 202 || status == 304 || status == 101) {
                tally.served(now - sent, now <= end ? 1 : (double) Math.max(0, end - sent) / (now - sent));
                if (answer.serviceNanos() >= 0) {
                    tally.timed(now - sent, answer.serviceNanos());
                }
                return true;
            }
            if (status == 503 || (status == 413 && stoppable)) {
                tally.refuse(now - sent);
            } else {
                tally.fail("status " + status + " for " + path);
            }
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException ex) {
            // The last two come of an answer that is not HTTP.
            connection.close();
            if (ex instanceof SocketTimeoutException && group.request().patienceMillis() > 0) {
                tally.giveUp();
                return true;
            }
            tally.fail(ex + " for " + path);
        }
        return false;
    }
}
