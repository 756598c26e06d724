package dev.headroom.internal.jobs;

import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.limiter.CurrentWork;
import dev.headroom.internal.limiter.Origin;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.settings.Declaration;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ClassUtils;

/** Admits jobs. A job waits for room on its own thread, and is never refused. */
public final class Jobs {

    static final Runnable NO_KEEP_ALIVE = () -> {};

    /** Messages up to this size cost too little to tell apart. Larger ones get a cost for each power of two. */
    private static final long SMALL_MESSAGE = 16 * 1024;

    /** A pause looks this often for a shutdown, and keeps its consumer alive. */
    private static final long NAP = Duration.ofMillis(500).toNanos();

    /** A method that declares nothing, so that only its class does. */
    private static final Method TO_STRING = ClassUtils.getMethod(Object.class, "toString");

    private final Guard guard;
    private final Declaration.Reader declarations;
    private final boolean enabled;
    private volatile boolean shuttingDown;

    public Jobs(Guard guard, Declaration.Reader declarations, boolean enabled) {
        this.guard = guard;
        this.declarations = declarations;
        this.enabled = enabled;
    }

    /** Whether adapters should install themselves. */
    public boolean enabled() {
        return enabled;
    }

    /** While this is set, waiting jobs are let in and new ones run unguarded, so that a shutdown waits for none. */
    public void shuttingDown(boolean now) {
        shuttingDown = now;
    }

    /** Returns the type of an annotated method, and throws if its {@code @HeadroomRoute} is bad. */
    public JobType type(Class<?> beanType, Method method) {
        Class<?> type = ClassUtils.getUserClass(beanType);
        String route = "job " + ClassUtils.getShortName(type) + "." + method.getName();
        return new JobType(route, declarations.of(type, AopUtils.getMostSpecificMethod(method, type)));
    }

    /** Returns the type of a listener whose class has several handler methods. */
    public JobType type(Class<?> beanType) {
        Class<?> type = ClassUtils.getUserClass(beanType);
        return new JobType("job " + ClassUtils.getShortName(type), declarations.of(type, TO_STRING));
    }

    public JobType type(String name) {
        return new JobType("job " + name, Declaration.NONE);
    }

    /**
     * Waits until a message or a chunk may be worked on. Inside other guarded work it is a part of that, and never waits.
     *
     * @param keepAlive is called on this thread about twice a second, for as long as it waits or pauses
     */
    public Job start(JobType type, long messageBytes, Runnable keepAlive) {
        long shape = Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, messageBytes) / SMALL_MESSAGE);
        return start(type, Work.Kind.MESSAGE, shape, Work.NOT_AWAITED, keepAlive);
    }

    Job start(JobType type, Work.Kind kind, long shape, BooleanSupplier awaited, Runnable keepAlive) {
        Declaration declared = type.declared();
        Permit enclosing = CurrentWork.get();
        if (enclosing != null) {
            return Job.within(enclosing);
        }
        if (!guarding() || declared.exempt()) {
            return Job.UNGUARDED;
        }
        Route route = guard.limiter().routes().named(type.route(), declared.cost());
        Work work = new Work(kind, route, shape, declared.priority(), Origin.NONE, awaited);
        Permit permit = acquire(work, type.placesInQueue(), () -> keepWaiting(keepAlive));
        boolean followsAStop = type.takeStopped();
        return Job.begin(permit, guard.checkpoints(), order -> {
            type.markStopped();
            // Its broker may deliver it again at once, and each try fills the heap.
            if (kind == Work.Kind.MESSAGE && (order.alone() || followsAStop)) {
                pause(order.alone() ? type.pauseAfterStop(System.nanoTime()) : NAP, keepAlive);
            }
        });
    }

    private Permit acquire(Work work, Semaphore places, BooleanSupplier keepWaiting) {
        boolean placed = takePlace(places, keepWaiting);
        try {
            return guard.limiter().acquire(work, keepWaiting);
        } finally {
            if (placed) {
                places.release();
            }
        }
    }

    private static boolean takePlace(Semaphore places, BooleanSupplier keepWaiting) {
        try {
            while (!places.tryAcquire(NAP, TimeUnit.NANOSECONDS)) {
                if (!keepWaiting.getAsBoolean()) {
                    return false;
                }
            }
            return true;
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Runs the work on a message between {@link #start} and {@link Job#end()}. */
    public @Nullable Object call(JobType type, long messageBytes, Runnable keepAlive, Body body) throws Throwable {
        return call(start(type, messageBytes, keepAlive), body);
    }

    /** The verdict is read from the job, since its code may catch, wrap or replace what stops it. */
    static @Nullable Object call(Job job, Body body) throws Throwable {
        Object result = null;
        try {
            result = body.call();
        } catch (Throwable ex) {
            if (!job.stopped()) {
                throw ex;
            }
        } finally {
            job.end();
        }
        if (job.stopped()) {
            throw job.failure();
        }
        return result;
    }

    private boolean guarding() {
        return enabled && !shuttingDown && guard.isRunning();
    }

    private boolean keepWaiting(Runnable keepAlive) {
        if (!guarding() || Thread.currentThread().isInterrupted()) {
            return false;
        }
        keepAlive.run();
        return true;
    }

    private void pause(long nanos, Runnable keepAlive) {
        long end = System.nanoTime() + nanos;
        while (end - System.nanoTime() > 0 && keepWaiting(keepAlive)) {
            LockSupport.parkNanos(this, Math.min(NAP, end - System.nanoTime()));
        }
    }

    /** The application's own work. */
    public interface Body {

        @Nullable
        Object call() throws Throwable;

        static Body of(Runnable task) {
            return () -> {
                task.run();
                return null;
            };
        }
    }
}
