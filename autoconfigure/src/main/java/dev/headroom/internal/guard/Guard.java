package dev.headroom.internal.guard;

import dev.headroom.Headroom;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.State;
import dev.headroom.internal.Background;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.jvm.JvmReadings;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.report.BacklogHint;
import dev.headroom.internal.report.Observer;
import dev.headroom.internal.report.Offenders;
import dev.headroom.internal.report.RequestFigures;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.sampler.Sampler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Feeds readings to the sampler from one daemon thread. When readings fail it admits everything, and says so once. */
public final class Guard implements Headroom {

    private static final long RETRY = TimeUnit.MILLISECONDS.toNanos(200);

    /** How long the last verdict stands when readings fail. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(1);

    private static final long PATIENCE_OUT_OF_MEMORY = TimeUnit.SECONDS.toNanos(30);

    /** The least time between two warnings of failed readings. */
    private static final long QUIET = TimeUnit.MINUTES.toNanos(10);

    private final Readings readings;
    private final LongSupplier clock;
    private final Limiter limiter;
    private final Checkpoints checkpoints = new Checkpoints(this::wake);
    private final Sampler sampler;
    private final Reporter reporter;

    private volatile Limits limits;
    private volatile Snapshot snapshot;
    private volatile @Nullable String failure;
    private volatile @Nullable Thread running;
    private volatile boolean watching;
    private volatile boolean asleep;
    private long readAt;
    private long warnedAt;

    public Guard(Readings readings, LongSupplier clock, Limits limits, int serverThreads, List<Observer> observers) {
        this.readings = readings;
        this.clock = clock;
        this.limits = limits;
        this.reporter = new Reporter(observers);
        Reading first = firstReading(readings, clock.getAsLong());
        this.limiter = new Limiter(readings, clock, this::wake);
        this.sampler = new Sampler(readings, limiter, checkpoints, serverThreads);
        this.snapshot = sampler.sample(first, limits);
        this.readAt = first.time();
        this.warnedAt = readAt - QUIET;
    }

    /** Returns a reading, or a bare one if that fails, since a failed reading must not stop the application. */
    public static Reading firstReading(Readings readings, long now) {
        try {
            return readings.read();
        } catch (RuntimeException | VirtualMachineError | LinkageError ex) {
            return JvmReadings.bare(now);
        }
    }

    public Limiter limiter() {
        return limiter;
    }

    public Checkpoints checkpoints() {
        return checkpoints;
    }

    public Readings readings() {
        return readings;
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    /** Returns the kind of error that keeps readings from being taken, if one does. */
    public @Nullable String failure() {
        return failure;
    }

    public synchronized List<RequestFigures> longestRunning() {
        return sampler.longestRunning();
    }

    /** Returns the routes that have had requests, the one that takes most memory first. */
    public synchronized List<RouteFigures> routes() {
        return sampler.routes();
    }

    public Offenders offenders() {
        return sampler.offenders();
    }

    /** Sets what the reports suggest when no route explains the growth of resting memory. */
    public synchronized void hints(List<BacklogHint> hints) {
        sampler.hints(hints);
    }

    /** Changes the limits, with effect before this returns. */
    public synchronized void tune(UnaryOperator<Limits> change) {
        limits = change.apply(limits);
        watching = false;
        sample();
    }

    public synchronized void start() {
        if (running == null) {
            Thread thread = Background.thread("sampler", this::run);
            running = thread;
            reporter.start();
            sampler.standDown(limits.mode());
            sample();
            thread.start();
        }
    }

    /** Grants everything, and takes no reading. It is for a guard that is never started. */
    public synchronized void sleep() {
        asleep = true;
        limits = limits.observing();
        sampler.standDown(limits.mode());
        snapshot = snapshot.blind(limits);
    }

    public boolean isRunning() {
        return running != null;
    }

    public void stop() {
        Thread thread;
        synchronized (this) {
            thread = running;
            running = null;
            watching = false;
            readings.unwatch();
            sampler.standDown(limits.mode());
        }
        if (thread != null) {
            Background.stop(thread);
        }
        reporter.stop();
    }

    private void wake() {
        LockSupport.unpark(running);
    }

    private void run() {
        while (running == Thread.currentThread()) {
            // Only stop() ends this thread. An interrupt left standing would make it spin.
            Thread.interrupted();
            LockSupport.parkNanos(this, sample());
        }
    }

    /** Takes one reading, and returns the time until the next. */
    private synchronized long sample() {
        if (running == null) {
            return 0;
        }
        try {
            if (!watching) {
                watching = true;
                readings.watch(Heap.poolLimit(snapshot.reading(), limits), this::wake);
            }
            Snapshot latest = sampler.sample(readings.read(), limits);
            readAt = latest.reading().time();
            failure = null;
            publish(latest);
            return sampler.interval();
        } catch (RuntimeException | Error ex) {
            try {
                failed(ex);
            } catch (RuntimeException | Error again) {
                // There may be no memory to log with. The sampler must live on, and a stale refusal expires anyway.
            }
            return RETRY;
        }
    }

    private void failed(Throwable cause) {
        long now = clock.getAsLong();
        failure = cause.getClass().getName();
        if (now - warnedAt >= QUIET) {
            warnedAt = now;
            reporter.warn(
                    "Headroom could not read the JVM's memory. If that lasts, it admits all requests until it can.",
                    cause);
        }
        // Running out of memory is the strongest sign of pressure, so that error leaves the last decision standing.
        long patience = cause instanceof OutOfMemoryError ? PATIENCE_OUT_OF_MEMORY : PATIENCE;
        if (now - readAt >= patience) {
            sampler.standDown(limits.mode());
            publish(snapshot.blind(limits));
        }
    }

    private void publish(Snapshot latest) {
        snapshot = latest;
        reporter.publish(latest);
    }

    @Override
    public State state() {
        return snapshot.state();
    }

    @Override
    public Reason reason() {
        return snapshot.reason();
    }

    @Override
    public void checkpoint() {
        Checkpoint.pass();
    }

    @Override
    public long available() {
        return asleep ? Long.MAX_VALUE : limiter.available();
    }

    @Override
    public Reservation tryReserve(long bytes, Duration timeout) {
        if (bytes < 0 || timeout.isNegative()) {
            throw new IllegalArgumentException(
                    "Cannot reserve " + bytes + " bytes within " + timeout + ": neither may be negative");
        }
        if (asleep) {
            return new Unguarded();
        }
        return limiter.reserve(Math.min(bytes, Long.MAX_VALUE >> 16), TimeUnit.NANOSECONDS.convert(timeout));
    }
}
