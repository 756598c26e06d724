package dev.headroom.internal.jobs;

import dev.headroom.Headroom;
import dev.headroom.internal.Words;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.limiter.CurrentWork;
import dev.headroom.internal.limiter.Permit;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One run of a job, from its admission to {@link #end()}. Only the thread that started it may use it. */
public final class Job {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    /** Stands for a run that is not guarded by itself. */
    static final Job UNGUARDED = new Job(null, order -> {});

    /** Running a job again is taken to repeat what it has committed. */
    private static final Run.Request NOT_IDEMPOTENT = new Run.Request() {
        @Override
        public boolean handedOff() {
            return false;
        }

        @Override
        public boolean idempotent() {
            return false;
        }
    };

    private final @Nullable Permit permit;
    private final Consumer<StopOrder> afterStop;
    private boolean ended;

    private Job(@Nullable Permit permit, Consumer<StopOrder> afterStop) {
        this.permit = permit;
        this.afterStop = afterStop;
    }

    /** Returns a run that is a part of other work, which owns the permit and ends it. */
    static Job within(Permit enclosing) {
        Job job = new Job(enclosing, order -> {});
        job.ended = true;
        return job;
    }

    /** @param afterStop is called when a job that was stopped has released its memory */
    static Job begin(Permit permit, Checkpoints checkpoints, Consumer<StopOrder> afterStop) {
        try {
            Job job = new Job(permit, afterStop);
            CurrentWork.swap(permit);
            permit.enter(checkpoints, NOT_IDEMPOTENT);
            return job;
        } catch (RuntimeException | Error ex) {
            CurrentWork.swap(null);
            permit.close();
            throw ex;
        }
    }

    public boolean stopped() {
        return permit != null && permit.stopped();
    }

    /** Releases its memory. If it was stopped, this logs that, and may pause. A second call does nothing. */
    public void end() {
        if (permit == null || ended) {
            return;
        }
        ended = true;
        Run run = permit.run();
        try {
            if (run != null) {
                run.leave();
            }
            CurrentWork.swap(null);
        } finally {
            permit.close();
        }
        StopOrder order = run == null ? null : run.stoppedBy();
        if (order != null) {
            logger.warn(describeStop(permit));
            afterStop.accept(order);
        }
    }

    /** Returns what to throw for a job that was stopped. */
    public RuntimeException failure() {
        return failureOf(Objects.requireNonNull(permit));
    }

    static RuntimeException failureOf(Permit stopped) {
        return new JobStoppedException(describeStop(stopped));
    }

    private static String describeStop(Permit stopped) {
        Run run = Objects.requireNonNull(stopped.run());
        StopOrder order = Objects.requireNonNull(run.stoppedBy());
        String sentence = "Headroom stopped " + stopped.shape().route().name() + ", which needed at least "
                + Words.megabytes(order.size())
                + (order.alone() ? " and does not fit in the heap even alone." : " and did not fit beside other work.");
        if (run.frame().isEmpty()) {
            return sentence;
        }
        return sentence + " It grew at " + run.frame() + ".";
    }
}
