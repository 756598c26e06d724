package dev.headroom.internal.brake;

import dev.headroom.internal.checkpoint.Run;

/**
 * Follows a request that has been ordered to stop. It may grow a little, to reach a safe point or to clean up. Past that it
 * is paused and measured again, and if it really holds more, the order is repeated as an insistent one.
 */
final class Escalation {

    private final Candidate candidate;
    private final Run run;

    /** What it had allocated when its present allowance began. */
    private double allocatedBefore;

    /** The least that collections have found live since the latest order. */
    private double liveBefore;

    Escalation(Candidate candidate, Run run, LiveMemory memory) {
        this.candidate = candidate;
        this.run = run;
        this.allocatedBefore = candidate.allocated();
        this.liveBefore = memory.proven();
    }

    /** Holds or resumes it, or insists, and returns whether that has to wait for a collection. */
    boolean update(LiveMemory memory, Watermarks marks) {
        double array = candidate.array();
        boolean withinAllowance = candidate.allocated() - allocatedBefore + array <= marks.allowance();
        if (withinAllowance || run.insisted() || memory.live() + array <= marks.soft(array)) {
            candidate.resume();
            return false;
        }
        if (!candidate.paused()) {
            candidate.hold();
            return false;
        }
        boolean measured = memory.provenWithin(candidate.pausedFor());
        boolean measurable = memory.mayCollect() && candidate.pausedFor() < Pauser.PATIENCE;
        if (!measured && measurable && array <= marks.hard(array)) {
            return true;
        }
        allocatedBefore = candidate.allocated();
        double live = measured ? memory.proven() : memory.live();
        if (live + array > Math.max(marks.soft(array), liveBefore + marks.allowance())) {
            liveBefore = live;
            run.insist();
        } else {
            liveBefore = Math.min(liveBefore, live);
            candidate.resume();
        }
        return false;
    }
}
