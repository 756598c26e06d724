package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.internal.brake.Brake;
import dev.headroom.internal.checkpoint.Checkpoints;
import dev.headroom.internal.cost.DirectGrowth;
import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.heap.Bounds;
import dev.headroom.internal.heap.CollectionPolicy;
import dev.headroom.internal.heap.Demand;
import dev.headroom.internal.heap.Heap;
import dev.headroom.internal.heap.HeapMonitor;
import dev.headroom.internal.heap.HeapState;
import dev.headroom.internal.heap.Kind;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Activity;
import dev.headroom.internal.limiter.Capacity;
import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.reading.GcKind;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.Usage;
import dev.headroom.internal.report.BacklogHint;
import dev.headroom.internal.report.MemoryStatus;
import dev.headroom.internal.report.Offenders;
import dev.headroom.internal.report.RequestFigures;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.internal.report.Snapshot;
import dev.headroom.internal.report.StateTracker;
import dev.headroom.internal.report.Suspects;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns each reading into a capacity for the limiter, orders for the brake, and a snapshot for reports. Not thread-safe. */
public final class Sampler {

    /** The time between readings while requests last or wait. A core allocates some 20 MB in it at most. */
    private static final long BUSY = Duration.ofMillis(20).toNanos();

    /** The same while only cheap requests come. Any other request brings the next reading forward. */
    private static final long CALM = Duration.ofMillis(100).toNanos();

    /** The same while requests are paused, or about to be. */
    private static final long ALERT = Duration.ofMillis(4).toNanos();

    /** The share of the server's threads that admitted and waiting requests may take in a shortage. */
    private static final double THREAD_SHARE = 0.75;

    /** Where threads set no bound, as many may wait in a shortage as on a server with 200 threads. */
    private static final int VIRTUAL_THREADS = 200;

    private final Readings readings;
    private final Limiter limiter;
    private final int serverThreads;
    private final Traffic traffic;
    private final Brake brake;
    private final Accounting accounting;
    private final DirectGrowth directGrowth = new DirectGrowth();
    private final HeapMonitor monitor = new HeapMonitor();
    private final StateTracker states = new StateTracker();
    private final Offenders offenders = new Offenders();
    private final Checkpoints checkpoints;
    private List<BacklogHint> hints = List.of();
    private @Nullable Reading previous;
    private @Nullable Thread thread;
    private long threadAllocated;
    private Snapshot.LatestCollection latestCollection = new Snapshot.LatestCollection(GcKind.NONE, 0);
    private long room;
    private boolean busy;

    /** @param serverThreads how many threads serve requests, or {@link Integer#MAX_VALUE} if they are virtual */
    public Sampler(Readings readings, Limiter limiter, Checkpoints checkpoints, int serverThreads) {
        this.readings = readings;
        this.limiter = limiter;
        this.checkpoints = checkpoints;
        this.serverThreads = serverThreads;
        this.traffic = new Traffic(limiter.routes());
        this.brake = new Brake(checkpoints);
        this.accounting = new Accounting(readings);
    }

    public Snapshot sample(Reading reading, Limits limits) {
        Reading before = Objects.requireNonNullElse(previous, reading);
        previous = reading;
        Tick tick = new Tick(reading.time() - before.time(), reading.heap().max(), room);

        Activity activity = limiter.takeActivity();
        Accounting.Allocation allocation = new Accounting.Allocation(
                reading.heap().allocatedSince(before.heap()),
                traffic.read(activity.admitted()),
                activity.unseenAllocation() + ownAllocation(),
                open());
        Bounds bounds = Heap.bounds(reading, limits);
        accounting.update(reading, tick, traffic, allocation, bounds);
        HeapState heap = monitor.update(reading, tick.elapsed(), bounds, accounting.resting(), limits);
        Capacity.Direct direct = direct(reading, limits);

        GcKind forBrake = brake.update(traffic.permits(), reading, tick, heap.figures(), limits, monitor.collections());
        Capacity capacity = new Capacity(limits, heap, direct, spareThreads(), traffic.longestGrowth(), reading.time());
        room = Math.max(0, heap.bounds().limit() - heap.figures().measured());
        Map<Permit, Long> reservations = traffic.reprice(tick, reading.gc().latest(), Math.max(0, capacity.room()));
        busy = traffic.busy() || limiter.waiting() > 0;
        Offenders.Ranking ranking = offenders.update(traffic.permits(), tick.elapsed());
        traffic.forgetEnded();
        limiter.update(capacity, reservations);

        collect(forBrake, limiter.takeDemand(), heap, reading, limits);

        return snapshot(reading, capacity, ranking);
    }

    /** Beside a long queue the sampler allocates enough to make a long poll seem to grow. */
    private long ownAllocation() {
        long before = threadAllocated;
        boolean sameThread = thread == Thread.currentThread();
        thread = Thread.currentThread();
        threadAllocated = readings.threadAllocated();
        return sameThread ? Math.max(0, threadAllocated - before) : 0;
    }

    private Capacity.@Nullable Direct direct(Reading reading, Limits limits) {
        Usage usage = reading.direct();
        if (usage == null || !limits.watches(Kind.DIRECT)) {
            return null;
        }
        long taken = directGrowth.update(usage.used(), open(), traffic.work());
        return new Capacity.Direct(Bounds.ofDirect(usage.max(), limits), Math.max(0, usage.used() - taken));
    }

    private int open() {
        return traffic.permits().size() + limiter.waiting();
    }

    private int spareThreads() {
        if (serverThreads == Integer.MAX_VALUE) {
            return (int) (THREAD_SHARE * VIRTUAL_THREADS);
        }
        return (int) (THREAD_SHARE * serverThreads) - traffic.threadsInUse();
    }

    /** The brake's collection comes first, and is not held to the budget. */
    private void collect(GcKind forBrake, Demand demand, HeapState heap, Reading reading, Limits limits) {
        CollectionPolicy policy = monitor.collections();
        // Dead direct buffers and committed garbage count for the container, and an idle JVM would keep them for good.
        Demand all = heap.closed() == Reason.CONTAINER ? demand.withWait(0, true) : demand;
        GcKind kind = forBrake != GcKind.NONE ? forBrake : policy.needed(all, heap.figures());
        if (kind == GcKind.NONE || !limits.mayCollect()) {
            return;
        }
        accounting.resting().collectionAsked();
        try {
            readings.collect(policy.ask(kind, heap.figures(), demand.direct() ? reading.directUsed() : 0));
        } catch (RuntimeException | Error ex) {
            policy.failedToStart();
            throw ex;
        }
    }

    private Snapshot snapshot(Reading reading, Capacity capacity, Offenders.Ranking ranking) {
        HeapState heap = capacity.heap();
        if (reading.gc().latest().happened() || latestCollection.time() == 0) {
            latestCollection =
                    new Snapshot.LatestCollection(reading.gc().latest().kind(), reading.time());
        }
        states.update(capacity, limiter.counts(), limiter.shortfall(), anyPaused());
        boolean calm = states.reason() == Reason.NONE;
        CollectionPolicy policy = monitor.collections();
        return new Snapshot(
                states.state(),
                states.reason(),
                states.limiting(),
                capacity.limits(),
                reading,
                new MemoryStatus(reading.heap(), heap.bounds(), heap.figures().estimate(), limiter.reserved()),
                latestCollection,
                MemoryStatus.ofDirect(reading, capacity, limiter.directReserved()),
                heap.levels(),
                traffic.permits().size(),
                limiter.waiting(),
                calm
                        ? Suspects.NONE
                        : Suspects.of(
                                accounting.suspects(),
                                traffic.permits().keySet(),
                                heap.bounds().max(),
                                hints),
                ranking,
                new Snapshot.Asked(policy.askedCount(), policy.askedNanos()),
                checkpoints.stops().totals());
    }

    private boolean anyPaused() {
        return brake.alert()
                && traffic.permits().keySet().stream().map(Permit::run).anyMatch(run -> run != null && run.paused());
    }

    /** Returns the time until the next reading. */
    public long interval() {
        if (brake.alert()) {
            return ALERT;
        }
        return busy ? BUSY : CALM;
    }

    /** Admits everything and pauses nothing, for as long as there are no readings. */
    public void standDown(Mode mode) {
        limiter.standDown(mode);
        traffic.read(limiter.takeActivity().admitted());
        traffic.closeDetached();
        brake.release(traffic.permits().keySet());
        traffic.forgetEnded();
    }

    /** Unlike the rest of this class, the result is thread-safe. */
    public Offenders offenders() {
        return offenders;
    }

    public void hints(List<BacklogHint> all) {
        hints = all;
    }

    public List<RouteFigures> routes() {
        return RouteFigures.of(limiter.routes(), accounting.suspects());
    }

    public List<RequestFigures> longestRunning() {
        return RequestFigures.longestRunning(traffic.permits());
    }
}
