package dev.headroom.benchmarks;

import java.util.function.DoubleFunction;

/**
 * Clients that each send their next request when the last one returns, unless they are given a fixed rate.
 *
 * @param disconnects the share of requests that hang up without waiting for the answer
 */
record Clients(int count, Request request, Schedule schedule, Role role, double disconnects) {

    static Clients of(int count, String path) {
        return of(count, Request.get(path));
    }

    static Clients of(int count, DoubleFunction<String> path) {
        return of(count, Request.get(path));
    }

    static Clients of(int count, Request request) {
        return new Clients(count, request, Schedule.THROUGHOUT, Role.PLAIN, 0);
    }

    Clients posting(int megabytes) {
        return new Clients(count, request.posting(() -> Body.zeros(megabytes << 20)), schedule, role, disconnects);
    }

    Clients from(double seconds) {
        return between(seconds, schedule.stopSeconds());
    }

    Clients between(double startSeconds, double stopSeconds) {
        return on(schedule.between(startSeconds, stopSeconds));
    }

    Clients gradually() {
        return over(3);
    }

    /** Spreads their arrival evenly over that time. */
    Clients over(double seconds) {
        return on(schedule.over(seconds));
    }

    /** Makes each send so many requests, whatever the answers. */
    Clients times(int attempts) {
        return on(schedule.times(attempts));
    }

    Clients thinking(int millis) {
        return on(schedule.thinking(millis));
    }

    /** Makes all of them send together so many times a second, however long the answers take. */
    Clients perSecond(double rate) {
        return on(schedule.atRate(rate));
    }

    /** Makes them begin when the group before them has had its last answer. */
    Clients afterPrevious() {
        return on(schedule.afterPrevious());
    }

    Clients as(Role other) {
        return new Clients(count, request, schedule, other, disconnects);
    }

    Clients disconnecting(double share) {
        return new Clients(count, request, schedule, role, share);
    }

    private Clients on(Schedule other) {
        return new Clients(count, request, other, role, disconnects);
    }
}
