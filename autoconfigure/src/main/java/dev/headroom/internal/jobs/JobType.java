package dev.headroom.internal.jobs;

import dev.headroom.internal.settings.Declaration;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** A method or a step whose runs share a route. Thread-safe. */
public final class JobType {

    /** The pause after a message that can never fit. It doubles while such stops follow one another. */
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(8);

    /** Stops that are further apart than this do not follow one another. */
    private static final Duration QUIET = Duration.ofMinutes(1);

    /** Thousands of virtual threads in the limiter's queue would slow it down for requests, so the rest wait before it. */
    private static final int MOST_QUEUED = 64;

    private final Semaphore placesInQueue = new Semaphore(MOST_QUEUED, true);
    private final String route;
    private final Declaration declared;
    private volatile boolean outlivesCaller;
    private volatile boolean stopped;
    private long pause;
    private long stoppedAt;

    JobType(String route, Declaration declared) {
        this.route = route;
        this.declared = declared;
    }

    String route() {
        return route;
    }

    Semaphore placesInQueue() {
        return placesInQueue;
    }

    Declaration declared() {
        return declared;
    }

    /** Whether its latest task went on after the work that had started it, which therefore does not wait for it. */
    boolean outlivesCaller() {
        return outlivesCaller;
    }

    void outlivesCaller(boolean outlived) {
        outlivesCaller = outlived;
    }

    void markStopped() {
        stopped = true;
    }

    /** Returns whether a run has been stopped since the previous one began. */
    boolean takeStopped() {
        if (!stopped) {
            return false;
        }
        stopped = false;
        return true;
    }

    /** Notes that a run has been stopped as too large for the heap, and returns the nanoseconds to pause for. */
    synchronized long pauseAfterStop(long now) {
        if (pause == 0 || now - stoppedAt > QUIET.toNanos()) {
            pause = FIRST_PAUSE.toNanos();
        } else {
            pause = Math.min(LONGEST_PAUSE.toNanos(), 2 * pause);
        }
        stoppedAt = now;
        return pause;
    }
}
