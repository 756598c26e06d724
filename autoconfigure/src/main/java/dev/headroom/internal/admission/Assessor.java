package dev.headroom.internal.admission;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.limit.DirectBuffers;
import dev.headroom.internal.limit.Heap;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.limit.Pressure.Level;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The sampler's side of admission: turns each reading into prices, room and a verdict. Not thread-safe. */
public final class Assessor {

    /** The state stays limiting for this long after a refusal. */
    private static final long LIMITING = TimeUnit.SECONDS.toNanos(3);

    private static final long SHORTEST = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long LONGEST = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long IDLE = TimeUnit.MILLISECONDS.toNanos(200);

    private final Admission admission;
    private final int serverThreads;
    private final Traffic traffic;
    private final Ledger heap;
    private final Ledger direct;
    private final Pressures pressures = new Pressures();
    private final Stall stall = new Stall();
    private final CollectionPolicy policy = new CollectionPolicy();
    private final Newcomers newcomers = new Newcomers();
    private final Set<Surge> surges = new HashSet<>();
    private final Streak served = new Streak();

    private Reason limiting = Reason.NONE;
    private long refusals;

    /** @param serverThreads how many threads serve requests, or {@link Integer#MAX_VALUE} if they are virtual */
    public Assessor(Admission admission, int serverThreads) {
        this.admission = admission;
        this.serverThreads = serverThreads;
        this.traffic = new Traffic(serverThreads);
        this.heap = new Ledger(new Heap(), admission.door.heap, route -> route.heap, flight -> flight.heap);
        this.direct =
                new Ledger(new DirectBuffers(), admission.door.direct, route -> route.direct, flight -> flight.direct);
    }

    public Snapshot assess(Reading reading, Limits limits) {
        long now = reading.time();
        long leftBehind = heap.budget.leftBehind.get();
        long refusedNow = admission.counts().refused();
        traffic.scan(admission.arrivals.take(), admission.waitingRoom.size(), refusedNow - refusals, now);
        refusals = refusedNow;
        Standing heapNow =
                Objects.requireNonNull(heap.update(reading, limits, traffic, traffic.counted(), policy.trust()));
        heap.budget.counted(leftBehind);
        Standing directNow = direct.update(reading, limits, traffic, 0, policy.trust());
        pace(heapNow, directNow, limits, now);

        Level level = pressures.update(reading, limits);
        boolean stalled = stall.update(directNow, traffic.routes(), now);
        Need known = stalled ? Need.STALLED : level != null ? Need.REFUSING : Need.NONE;
        Depth ask = policy.update(
                reading, directNow == null ? List.of(heapNow) : List.of(heapNow, directNow), known, limits);
        if (ask != Depth.NONE) {
            admission.readings.collect(ask == Depth.SOFT, heapNow.resting().bytes());
        }

        Reason shut = heap.judge(heapNow, policy.doubts(heapNow, limits, now), limits, now);
        Reason directShut = directNow == null ? Reason.NONE : direct.judge(directNow, false, limits, now);
        shut = shut != Reason.NONE ? shut : level != null ? level.reason() : directShut;
        boolean severe = level != null && level.value() > (level.limit() + level.max()) / 2;
        admission.gate = new Gate(
                limits.mode(),
                shut,
                severe,
                policy.learning(limits),
                limits.maxWait().toNanos(),
                seats(heapNow),
                false,
                now);
        admission.waitingRoom.serve(admission.gate, now, null);

        shut = limits.mode() == Mode.DRILL ? Reason.DRILL : shut;
        Reason limited = limited(shut, now);
        State state = shut != Reason.NONE ? State.REFUSING : limited != Reason.NONE ? State.LIMITING : State.ADMITTING;
        return new Snapshot(
                state,
                shut != Reason.NONE ? shut : limited,
                limits,
                reading,
                heapNow,
                directNow,
                pressures.levels(),
                traffic.inFlight(),
                admission.waitingRoom.size(),
                policy.asked());
    }

    /**
     * Returns the time until the next reading: short where a fast allocator could use up the room meanwhile, and long
     * when nothing is in flight, in which case the next request brings it forward.
     */
    public long interval() {
        boolean idle = traffic.routes().isEmpty() && admission.waitingRoom.size() == 0;
        admission.dozing = idle && admission.gate.shut() == Reason.NONE && admission.gate.mode() != Mode.DRILL;
        return idle ? IDLE : (long) Math.max(SHORTEST, Math.min(LONGEST, heap.nanosToFill() / 10));
    }

    /** Admits everything, for as long as there are no readings. */
    public void standDown(Mode mode, long now) {
        admission.gate = Gate.blind(mode);
        admission.waitingRoom.serve(admission.gate, now, null);
        traffic.scan(admission.arrivals.take(), 0, 0, now);
        heap.budget.counted(heap.budget.leftBehind.get());
        policy.forget();
    }

    public List<RequestFigures> longestRunning(long now) {
        return RequestFigures.longestRunning(traffic.flights(), now);
    }

    /** Updates what holds a route back beside its price. */
    private void pace(Standing heapNow, @Nullable Standing directNow, Limits limits, long now) {
        for (Route route : traffic.routes()) {
            boolean costly = route.cost(-1) > heapNow.room() / 64
                    || directNow != null && route.direct.price().of(-1) > directNow.room() / 64;
            if (route.surge.cost() > 0) {
                surges.add(route.surge);
            }
            route.allowance.update(
                    route.heap.surprised(heapNow.room()) ? 0 : route.finished,
                    route.inFlight.get(),
                    route.waiting > 0,
                    costly,
                    limits.maxWait().toNanos(),
                    now);
        }
        surges.removeIf(Surge::fade);
        newcomers.update(traffic.routes(), heapNow);
    }

    /** Waiters get half of the server's threads at most, and leave a tenth of them free. */
    private int seats(Standing heapNow) {
        long byThreads = Math.min(serverThreads / 2, traffic.spareThreads());
        return (int) Math.max(
                0, Math.min(byThreads, Math.max(100, heapNow.bounds().max() >> 22)));
    }

    private Reason limited(Reason shut, long now) {
        Reason refusal = admission.refusal;
        admission.refusal = Reason.NONE;
        boolean byCost = refusal == Reason.RESERVATION || refusal == Reason.DIRECT || refusal == Reason.CONTAINER;
        limiting = byCost ? refusal : limiting;
        if (served.update(!byCost, now) >= LIMITING || shut != Reason.NONE) {
            limiting = Reason.NONE;
        }
        return limiting;
    }
}
