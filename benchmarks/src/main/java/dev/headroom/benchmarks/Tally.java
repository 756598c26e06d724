package dev.headroom.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** What one group of clients saw. */
final class Tally {

    private final List<Long> latencies = new ArrayList<>();
    private final List<Long> serviceTimes = new ArrayList<>();
    private final List<Long> addedDelays = new ArrayList<>();
    private final List<Long> refusalTimes = new ArrayList<>();
    private long lastAnswer = Long.MIN_VALUE;
    private long lastRefusal = Long.MIN_VALUE;
    private long served;
    private double work;
    private long refused;
    private long failed;
    private long givenUp;
    private String firstFailure = "";

    /** Adds up groups whose clients have ended. */
    static Tally sum(List<Tally> tallies) {
        Tally sum = new Tally();
        for (Tally tally : tallies) {
            sum.latencies.addAll(tally.latencies);
            sum.serviceTimes.addAll(tally.serviceTimes);
            sum.addedDelays.addAll(tally.addedDelays);
            sum.lastAnswer = Math.max(sum.lastAnswer, tally.lastAnswer);
            sum.lastRefusal = Math.max(sum.lastRefusal, tally.lastRefusal);
            sum.served += tally.served;
            sum.work += tally.work;
            sum.refused += tally.refused;
            sum.givenUp += tally.givenUp;
            sum.refusalTimes.addAll(tally.refusalTimes);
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
        lastAnswer = System.nanoTime();
    }

    /** Records how much of a served request's latency was spent outside its handler. */
    synchronized void timed(long latencyNanos, long serviceNanos) {
        serviceTimes.add(serviceNanos);
        addedDelays.add(Math.max(0, latencyNanos - serviceNanos));
    }

    synchronized void giveUp() {
        givenUp++;
    }

    synchronized void refuse(long nanos) {
        refusalTimes.add(nanos);
        refused++;
        lastAnswer = System.nanoTime();
        lastRefusal = lastAnswer;
    }

    synchronized void fail(String cause) {
        firstFailure = failed++ == 0 ? cause : firstFailure;
        lastAnswer = System.nanoTime();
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
        return (double) finished() / Math.max(1, finished() + refused + failed + givenUp);
    }

    synchronized long p99Millis() {
        return p99Millis(latencies);
    }

    /** Returns the p99 of the time until a refusal. */
    synchronized long refusalP99Millis() {
        return p99Millis(refusalTimes);
    }

    /** Returns the p99 of the time in the handler. */
    synchronized long serviceP99Millis() {
        return p99Millis(serviceTimes);
    }

    /** Returns the p99 of the time outside the handler, which includes any wait for admission or for a thread. */
    synchronized long addedP99Millis() {
        return p99Millis(addedDelays);
    }

    /** Returns the {@link System#nanoTime} at which the last request ended, or the least long if none did. */
    synchronized long lastAnswer() {
        return lastAnswer;
    }

    /** Returns the {@link System#nanoTime} of the last refusal, or the least long if there was none. */
    synchronized long lastRefusal() {
        return lastRefusal;
    }

    private static long p99Millis(List<Long> nanos) {
        nanos.sort(null);
        return nanos.isEmpty() ? 0 : nanos.get((int) (nanos.size() * 0.99)) / 1_000_000;
    }
}
