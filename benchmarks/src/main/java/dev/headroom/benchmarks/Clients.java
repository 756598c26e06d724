package dev.headroom.benchmarks;

import java.util.function.DoubleFunction;

/**
 * Clients that each send their next request when the last one returns.
 *
 * @param path gives a request's path from the seconds since the start; {@code {id}} stands for a random number
 * @param rampSeconds over which they arrive
 * @param disconnects the share of requests that hang up without waiting for the answer
 */
record Clients(
        int count,
        DoubleFunction<String> path,
        int bodyBytes,
        double startSeconds,
        double rampSeconds,
        double disconnects) {

    static Clients of(int count, String path) {
        return of(count, seconds -> path);
    }

    static Clients of(int count, DoubleFunction<String> path) {
        return new Clients(count, path, 0, 0, 0, 0);
    }

    Clients posting(int megabytes) {
        return new Clients(count, path, megabytes << 20, startSeconds, rampSeconds, disconnects);
    }

    Clients from(double seconds) {
        return new Clients(count, path, bodyBytes, seconds, rampSeconds, disconnects);
    }

    Clients gradually() {
        return new Clients(count, path, bodyBytes, startSeconds, 3, disconnects);
    }

    Clients disconnecting(double share) {
        return new Clients(count, path, bodyBytes, startSeconds, rampSeconds, share);
    }
}
