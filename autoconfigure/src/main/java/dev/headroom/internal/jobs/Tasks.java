package dev.headroom.internal.jobs;

import dev.headroom.internal.limiter.CurrentWork;
import dev.headroom.internal.limiter.JoinedTask;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Work;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Follows work from the thread that hands it to an executor to the thread that runs it. A task that a request waits for
 * joins that request, and so never queues behind it. Any other task is a job.
 */
public final class Tasks {

    /** A task on an executor has no name of its own, so its route is called after its caller's: {@code job of GET /report}. */
    private static final String OF = "of ";

    /** A caller that waits for its task can end just before the task's thread gets to note that it is done. */
    private static final long OUTLIVED = Duration.ofMillis(100).toNanos();

    private final Jobs jobs;

    /** The types of the tasks that come from each route. They are as many as the routes at most. */
    private final Map<String, JobType> typesByCaller = new ConcurrentHashMap<>();

    /** How many tasks of each caller are still in an executor's queue. */
    private final Map<Permit, Integer> queued = new ConcurrentHashMap<>();

    /** Set while an {@code @Async} method is being submitted, which its executor must not follow a second time. */
    private final ThreadLocal<@Nullable Handoff> submitting = new ThreadLocal<>();

    public Tasks(Jobs jobs) {
        this.jobs = jobs;
    }

    Jobs jobs() {
        return jobs;
    }

    /** Follows a task that guarded work gives to an executor. Any other task is returned as it is. */
    Runnable decorate(Runnable task) {
        Permit caller = CurrentWork.get();
        if (caller == null || submitting.get() != null) {
            return task;
        }
        Handoff handoff = handOver(typeOfTasksOf(caller), true);
        return () -> {
            try {
                run(handoff, Jobs.Body.of(task));
            } catch (JobStoppedException logged) {
                // A future has been completed by the task itself, and there is nobody else to tell.
            } catch (Throwable ex) {
                ReflectionUtils.rethrowRuntimeException(ex);
            }
        };
    }

    private JobType typeOfTasksOf(Permit caller) {
        String route = caller.shape().route().name();
        String origin = route.replace("job " + OF, "");
        return typesByCaller.computeIfAbsent(origin, key -> jobs.type(OF + key));
    }

    /** @param hasResult whether the caller gets something that it can wait for */
    Handoff handOver(JobType type, boolean hasResult) {
        Permit caller = CurrentWork.get();
        if (caller != null) {
            caller.markTaskHandedOver();
            if (queued.merge(caller, 1, Integer::sum) == 1) {
                queued.keySet().removeIf(Permit::closed);
            }
        }
        return new Handoff(type, caller, hasResult);
    }

    /** Calls what submits a task that has been handed over. */
    @Nullable
    Object submit(Handoff handoff, Jobs.Body submission) throws Throwable {
        submitting.set(handoff);
        try {
            return submission.call();
        } finally {
            submitting.remove();
        }
    }

    /** Runs a task on the thread that its executor has chosen. */
    @Nullable
    Object run(Handoff handoff, Jobs.Body body) throws Throwable {
        Permit caller = handoff.caller();
        if (caller == null) {
            return runAsJob(handoff, body);
        }
        queued.computeIfPresent(caller, (key, count) -> count > 1 ? count - 1 : null);
        try {
            JoinedTask joined = mayJoin(handoff, caller) ? JoinedTask.join(caller) : null;
            return joined == null ? runAsJob(handoff, body) : runJoined(joined, caller, body);
        } finally {
            handoff.type().outlivesCaller(!caller.awaitsResult() && caller.endedFor() > OUTLIVED);
        }
    }

    /**
     * The tasks of a listener or a scheduled method are jobs, so that a fan-out takes turns. Those of a task join it, or a
     * recursion could wait for itself. What a stopped caller hands over is its clean-up, which must not be stopped with it.
     */
    private static boolean mayJoin(Handoff handoff, Permit caller) {
        JobType type = handoff.type();
        if (CurrentWork.get() != null || !handoff.hasResult() || type.declared().exempt() || caller.stopped()) {
            return false;
        }
        if (caller.kind() == Work.Kind.REQUEST) {
            return !type.outlivesCaller();
        }
        return caller.kind() == Work.Kind.TASK;
    }

    private static @Nullable Object runJoined(JoinedTask joined, Permit caller, Jobs.Body body) throws Throwable {
        Object result = null;
        try (joined) {
            result = body.call();
        } catch (Throwable ex) {
            if (!caller.stopped()) {
                throw ex;
            }
        }
        if (caller.stopped()) {
            throw Job.failureOf(caller);
        }
        return result;
    }

    private @Nullable Object runAsJob(Handoff handoff, Jobs.Body body) throws Throwable {
        Job job = jobs.start(handoff.type(), Work.Kind.TASK, 0, () -> isAwaited(handoff), Jobs.NO_KEEP_ALIVE);
        return Jobs.call(job, body);
    }

    /** A waiting task keeps its thread, so work may also wait for it by having a task queued behind it. */
    private boolean isAwaited(Handoff handoff) {
        Permit caller = handoff.caller();
        if (caller != null && !caller.closed()) {
            return true;
        }
        return queued.keySet().stream().anyMatch(permit -> !permit.closed());
    }

    /** @param caller the work that handed the task over, if it was guarded */
    record Handoff(JobType type, @Nullable Permit caller, boolean hasResult) {}
}
