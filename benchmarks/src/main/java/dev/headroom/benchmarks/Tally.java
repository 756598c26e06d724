package dev.headroom.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** What one group of clients saw. */
final class Tally {

    private final List<Long> latencies = new ArrayList<>();
    private long served;
    private double work;
    private long refused;
    private long failed;
    private String firstFailure = "";

    /** Adds up groups whose clients have ended. */
    static Tally sum(List<Tally> tallies) {
        Tally sum = new Tally();
        for (Tally tally : tallies) {
            sum.latencies.addAll(tally.latencies);
            sum.served += tally.served;
            sum.work += tally.work;
            sum.refused += tally.refused;
            sum.firstFailure = sum.failed == 0 ? tally.firstFailure : sum.firstFailure;
            sum.failed += tally.failed;
        }
        return sum;
    }

    /** @param shareInRun the share of the request's time that lay before the end of the run */
    synchronized void served(long nanos, double shareInRun) {
        served += shareInRun >= 1 ? 1 : 0;
        work += shareInRun;
        latencies.add(nanos);
    }

    synchronized void refuse() {
        refused++;
    }

    synchronized void fail(String cause) {
        firstFailure = failed++ == 0 ? cause : firstFailure;
    }

    /** Returns the requests that were served before the end of the run. */
    synchronized long served() {
        return served;
    }

    /** Returns the requests that were served, however late. */
    synchronized long finished() {
        return latencies.size();
    }

    /** Returns the requests that were served, each counted by the share of its time that lay within the run. */
    synchronized double work() {
        return work;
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
        return (double) finished() / Math.max(1, finished() + refused + failed);
    }

    synchronized long p99Millis() {
        latencies.sort(null);
        return latencies.isEmpty() ? 0 : latencies.get((int) (latencies.size() * 0.99)) / 1_000_000;
    }
}
