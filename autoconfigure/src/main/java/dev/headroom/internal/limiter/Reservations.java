package dev.headroom.internal.limiter;

import java.time.Duration;
import java.util.Collection;

/** The totals that admitted work has reserved. They change only under the limiter's lock. */
final class Reservations {

    /** A job that has run for this long is not expected to end soon. */
    private static final long LONG_JOB = Duration.ofSeconds(20).toNanos();

    private volatile long heap;
    private volatile long direct;
    private long ofJobs;
    private boolean longJobRunning;

    /** What work has left behind since the sampler last counted that as resting. */
    private volatile long leftBehind;

    private volatile long directLeftBehind;
    private long leftBehindAtReading;
    private long directLeftBehindAtReading;

    /** Changes what a permit has reserved. */
    void set(Permit permit, long heapBytes, long directBytes) {
        heap += heapBytes - permit.reserved;
        if (permit.kind().isJob()) {
            ofJobs += heapBytes - permit.reserved;
        }
        direct += directBytes - permit.directReserved;
        permit.reserved = heapBytes;
        permit.directReserved = directBytes;
    }

    /** Notes that code has reserved so much, or released it, inside work that would otherwise reserve the same heap again. */
    void nest(Permit within, long bytes) {
        within.nested += bytes;
        set(within, Math.max(0, within.reserved - Math.max(0, bytes)), within.directReserved);
    }

    /** Gives a permit's reservation back. A dead direct buffer keeps its room until a reading has counted it. */
    void release(Permit permit, long heapLeftBehind) {
        leftBehind += heapLeftBehind;
        directLeftBehind += permit.directReserved;
        set(permit, 0, 0);
    }

    /** Notes that the sampler is about to count what has been left behind until now. */
    void readingBegins() {
        leftBehindAtReading = leftBehind;
        directLeftBehindAtReading = directLeftBehind;
    }

    void readingEnds() {
        leftBehind -= leftBehindAtReading;
        directLeftBehind -= directLeftBehindAtReading;
        leftBehindAtReading = 0;
        directLeftBehindAtReading = 0;
    }

    long heap() {
        return heap;
    }

    /** Returns the part of the reserved heap that is for jobs. */
    long ofJobs() {
        return ofJobs;
    }

    /** Notes whether any of the permits in flight is for a costly job that has run for long. */
    void noteLongJobs(Collection<Permit> inFlight, long heapMax, long now) {
        longJobRunning = false;
        for (Permit permit : inFlight) {
            long cost = Math.max(permit.reserved, permit.shape().price().cost());
            boolean costlyJob = permit.kind().isJob() && cost > AdmissionRule.LIGHT * heapMax;
            longJobRunning |= costlyJob && now - permit.admittedAt >= LONG_JOB;
        }
    }

    boolean longJobRunning() {
        return longJobRunning;
    }

    long leftBehind() {
        return leftBehind;
    }

    long direct() {
        return direct + directLeftBehind;
    }
}
