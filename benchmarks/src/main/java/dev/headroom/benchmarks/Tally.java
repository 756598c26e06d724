package dev.headroom.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** What one group of clients saw. */
final class Tally {

    private final List<Long> latencies = new ArrayList<>();
    private long served;
    private long refused;
    private long failed;
    private String firstFailure = "";

    synchronized void served(long nanos, boolean inTime) {
        served += inTime ? 1 : 0;
        latencies.add(nanos);
    }

    synchronized void refuse() {
        refused++;
    }

    synchronized void fail(String cause) {
        firstFailure = failed++ == 0 ? cause : firstFailure;
    }

    /** Returns the 200s that arrived before the end of the run. */
    synchronized long served() {
        return served;
    }

    synchronized long refused() {
        return refused;
    }

    synchronized long failed() {
        return failed;
    }

    synchronized String firstFailure() {
        return firstFailure;
    }

    synchronized double shareServed() {
        return (double) served / Math.max(1, served + refused + failed);
    }

    synchronized long p99Millis() {
        latencies.sort(null);
        return latencies.isEmpty() ? 0 : latencies.get((int) (latencies.size() * 0.99)) / 1_000_000;
    }
}
