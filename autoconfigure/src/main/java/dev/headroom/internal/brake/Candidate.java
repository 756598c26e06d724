package dev.headroom.internal.brake;

import dev.headroom.Priority;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Work;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A request in flight as the brake sees it: what it holds, what it waits to allocate, and what it has been allowed. */
final class Candidate {

    /** An array that was allowed and has not shown after this long was never made, or was put down to another request. */
    private static final long GRANT_LIFE = Duration.ofSeconds(1).toNanos();

    private final Permit permit;
    private final TrackedWork work;
    private long wanted = Run.RUNNING;
    private long pausedFor;
    private double held;
    private double ofResting;
    private double allocatedSeen;
    private long grantedSeen;
    private double pendingGrant;
    private long sinceGrant;
    private boolean escaped;
    private @Nullable Escalation escalation;

    Candidate(Permit permit, TrackedWork work) {
        this.permit = permit;
        this.work = work;
    }

    /** Takes a reading in, and returns by how much what it holds has grown. */
    double update(Tick tick) {
        Run run = permit.run();
        wanted = run == null ? Run.RUNNING : run.wanted();
        pausedFor = paused() ? pausedFor + tick.running() : 0;
        double allocated = work.allocated() - allocatedSeen;
        allocatedSeen = work.allocated();
        followGrants(run == null ? 0 : run.granted(), allocated, tick);
        held = work.held();
        return allocatedSeen == 0 ? 0 : held * allocated / allocatedSeen;
    }

    /** A grant stands until its allocation shows, so that no other request is given the same room. */
    private void followGrants(long granted, double allocated, Tick tick) {
        sinceGrant = granted > grantedSeen ? 0 : sinceGrant + tick.running();
        pendingGrant = Math.max(0, pendingGrant + (granted - grantedSeen) - allocated);
        grantedSeen = granted;
        if (sinceGrant > GRANT_LIFE) {
            pendingGrant = 0;
        }
    }

    /** Scales what it holds, when the estimates of all requests add up to more than the heap has in use. */
    void scale(double factor) {
        held *= factor;
    }

    double allocated() {
        return allocatedSeen;
    }

    double held() {
        return held;
    }

    /** Takes it to hold what has come to rest since it became resident, if it has run for that long. */
    void suspectOf(double resting) {
        ofResting = work.mayHoldOfResting(resting);
    }

    /** Returns the part of resting memory that it is taken to hold. */
    double ofResting() {
        return ofResting;
    }

    /** Returns the bytes of arrays that it has been allowed and has not yet been seen to allocate. */
    double pendingGrant() {
        return pendingGrant;
    }

    /** Returns the size of the array that it waits to allocate, or 0. */
    double array() {
        return Math.max(0, wanted);
    }

    /** Returns what it would hold with that array. */
    double size() {
        return held + ofResting + array();
    }

    boolean paused() {
        return wanted != Run.RUNNING;
    }

    long pausedFor() {
        return pausedFor;
    }

    /** Whether it is growing, and not waiting for a lock, a connection or a client. */
    boolean active() {
        return !work.idle();
    }

    boolean outgrowing() {
        return work.model().isOutgrowing(work);
    }

    boolean ended() {
        return work.ended();
    }

    /** Whether a checkpoint can reach it, and it has no order to stop yet. In observe mode a request has no run. */
    boolean reachable() {
        Run run = permit.run();
        if (run == null) {
            return permit.meter().onThread() && permit.kind() != Work.Kind.RESERVATION;
        }
        return run.attended() && !run.stopRequested();
    }

    boolean critical() {
        return permit.priority() == Priority.CRITICAL;
    }

    boolean committed() {
        Run run = permit.run();
        return run != null && run.committed();
    }

    /** Notes an order to stop. Its allowance runs from the first, so that slow growth cannot outlast one order after another. */
    void markOrdered(Run run, LiveMemory memory) {
        if (escalation == null) {
            escalation = new Escalation(this, run, memory);
        }
    }

    /** Returns what holds and resumes it in the pauser's place, for as long as an order to stop stands. */
    @Nullable
    Escalation escalation() {
        Run run = permit.run();
        return run != null && run.stopRequested() ? escalation : null;
    }

    /** Notes that an order to stop has not ended it. */
    void markEscaped() {
        escaped = true;
    }

    boolean escaped() {
        return escaped;
    }

    /** Has it pause at its next checkpoint. */
    void hold() {
        Run run = permit.run();
        if (run != null) {
            run.hold();
        }
    }

    void resume() {
        Run run = permit.run();
        if (run != null) {
            run.resume(wanted);
        }
    }

    Permit permit() {
        return permit;
    }
}
