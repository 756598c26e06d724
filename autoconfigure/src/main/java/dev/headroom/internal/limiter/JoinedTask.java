package dev.headroom.internal.limiter;

import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.checkpoint.Strand;
import dev.headroom.internal.cost.AllocationMeter;
import org.jspecify.annotations.Nullable;

/** A further thread that works under a permit. What it allocates is the permit's, and it is paused and stopped with it. */
public final class JoinedTask implements AutoCloseable {

    private final Permit permit;
    private final @Nullable Permit previous = CurrentWork.get();
    private @Nullable AllocationMeter meter;
    private @Nullable Strand strand;

    private JoinedTask(Permit permit) {
        this.permit = permit;
    }

    /** Has the current thread join the work, until it closes the result. Returns null if the work has ended. */
    public static @Nullable JoinedTask join(Permit permit) {
        JoinedTask task = new JoinedTask(permit);
        if (!permit.retain()) {
            return null;
        }
        try {
            task.begin();
        } catch (RuntimeException | Error ex) {
            task.close();
            throw ex;
        }
        return task;
    }

    private void begin() {
        meter = permit.meter().beginTask();
        CurrentWork.swap(permit);
        Run run = permit.run();
        if (run != null) {
            strand = run.join();
        }
    }

    @Override
    public void close() {
        try {
            if (strand != null) {
                strand.leave();
            }
            CurrentWork.swap(previous);
            if (meter != null) {
                permit.meter().endTask(meter);
            }
        } finally {
            permit.releaseRetained();
        }
    }
}
