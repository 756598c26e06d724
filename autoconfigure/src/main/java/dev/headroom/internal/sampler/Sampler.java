package dev.headroom.internal.sampler;

import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Plan;
import dev.headroom.internal.admission.Room;
import dev.headroom.internal.limit.Bounds;
import dev.headroom.internal.limit.Heap;
import dev.headroom.internal.limit.Limits;
import dev.headroom.internal.limit.Mode;
import dev.headroom.internal.limit.Pressure.Level;
import dev.headroom.internal.reading.Depth;
import dev.headroom.internal.reading.Reading;
import dev.headroom.internal.reading.Readings;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns each reading into a plan for the request path, and a snapshot for everyone else. Not thread-safe. */
public final class Sampler {
    /** The time between readings while requests last or wait. A core allocates some 20 MB in it at most. */
    private static final long BUSY = 20 * Times.MILLISECOND;

    /** The same while all requests end between two readings. A waiter brings the next one forward. */
    private static final long CALM = 100 * Times.MILLISECOND;

    /** The same while requests are paused, or about to be. */
    private static final long ALERT = 4 * Times.MILLISECOND;

    /** The most that one reading adds to a request's quiet time. In a longer gap the whole JVM stood still. */
    private static final long LONGEST_STEP = 50 * Times.MILLISECOND;

    /** The share of the server's threads that admitted and waiting requests may take before waiters are refused. */
    private static final double THREADS = 0.75;

    /** Where threads set no bound, there is a seat for this much heap: forty times what a waiter takes. */
    private static final long HEAP_PER_SEAT = 4 << 20;

    private static final int LEAST_SEATS = 150;

    private final Admission admission;
    private final Readings readings;
    private final int serverThreads;
    private final Traffic traffic = new Traffic();
    private final Attribution attribution;
    private final Leftover background = new Leftover(0);
    private final Resting resting = new Resting();
    private final DirectUse directUse = new DirectUse();
    private final Pressures pressures = new Pressures();
    private final CollectionPolicy policy = new CollectionPolicy();
    private final Arbiter arbiter;
    private final Verdict verdict = new Verdict();
    private final Planner planner = new Planner();
    private final Limiting limiting = new Limiting();
    private @Nullable Reading previous;
    private long rested;
    private boolean busy;

    /** @param serverThreads how many threads serve requests, or {@link Integer#MAX_VALUE} if they are virtual */
    public Sampler(Admission admission, Readings readings, int serverThreads) {
        this.admission = admission;
        this.readings = readings;
        this.attribution = new Attribution(readings, serverThreads);
        this.arbiter = new Arbiter(admission.checkpoints(), policy);
        this.serverThreads = serverThreads;
    }

    public Snapshot sample(Reading reading, Limits limits) {
        long now = reading.time();
        Reading before = Objects.requireNonNullElse(previous, reading);
        previous = reading;
        Bounds bounds = Heap.bounds(reading, limits);
        traffic.scan(admission, now);
        Standing direct = directUse.update(reading, limits, traffic);
        Estimate estimate = learn(reading, before, bounds);
        Standing heap = new Standing(reading.heap(), bounds, estimate.bytes(), traffic.reserved());

        Level level = pressures.update(reading, estimate.bytes(), limits);
        Need need =
                Need.of(traffic.active(), new Room(bounds, heap.resting()), verdict.shut() || level != null, limits);
        Depth ask = policy.update(reading, now - before.time(), heap, estimate, need, limits);
        Depth needed = arbitrate(reading, now - before.time(), bounds, estimate, limits);
        ask = needed != Depth.NONE ? policy.insist(needed) : ask;
        if (ask != Depth.NONE) {
            readings.collect(ask == Depth.SOFT, ask == Depth.SOFT ? policy.baseline() : heap.resting());
        }
        Reason shut =
                verdict.update(reading.collected().sweep(), estimate, bounds, policy.doubts(limits, now), limits, now);
        shut = shut != Reason.NONE || level == null ? shut : level.reason();
        publish(heap, direct, shut, level != null && level.value() > (level.limit() + level.max()) / 2, limits, now);

        shut = limits.mode() == Mode.DRILL ? Reason.DRILL : shut;
        Reason limited = limiting.update(admission.counts(), shut != Reason.NONE, now);
        return new Snapshot(
                shut != Reason.NONE ? State.REFUSING : limited != Reason.NONE ? State.LIMITING : State.ADMITTING,
                shut != Reason.NONE ? shut : limited,
                limits,
                reading,
                heap,
                estimate,
                direct,
                pressures.levels(),
                traffic.inFlight(),
                traffic.waiting(),
                limited == Reason.NONE && shut == Reason.NONE
                        ? Culprits.NONE
                        : Culprits.of(traffic, background, bounds.max()),
                policy.asked(),
                admission.checkpoints().stops().totals());
    }

    private Estimate learn(Reading reading, Reading before, Bounds bounds) {
        long elapsed = reading.time() - before.time();
        long step = Math.min(elapsed, LONGEST_STEP);
        double allocated = reading.heap().allocatedSince(before.heap());
        double unowned = attribution.share(allocated, traffic, elapsed, bounds.max());
        background.allocated(unowned);
        background.fade(reading.time());
        double left = 0;
        double released = 0;
        busy = false;
        Room room = new Room(bounds, rested);
        for (Profile profile : traffic.active()) {
            for (Flight flight : profile.flights) {
                flight.advance(elapsed, step, bounds.max());
                released += flight.ended() ? flight.allocated() : 0;
                busy |= !flight.ended()
                        && (!flight.isNew() || flight.ticket.charge() > 0 || profile.size.samples() == 0);
            }
            left += profile.learn(room, step);
            busy |= profile.demand.waiting() > 0 || profile.demand.forWindow();
        }
        // A leak this fast would pass the margin between two calm readings.
        busy |= left * CALM > Blame.SLIGHT * bounds.max() * elapsed;
        List<Load> loads = traffic.reprice(room);
        long filled = reading.heap().used() - before.heap().used();
        if (reading.collected().sweep().depth() == Depth.NONE && filled >= 0) {
            traffic.mostlyBy(allocated)
                    .ifPresent(profile -> profile.holding.rounding.add(allocated, filled, bounds.max()));
        }
        Timeline.Mark mark = new Timeline.Mark(
                reading.time(), allocated, left + background.share() * unowned, released, traffic.open(), loads);
        resting.update(reading, bounds, mark, this::sources, policy.trust());
        Estimate estimate = resting.estimate(reading.time(), Load.sum(loads, Load::least));
        rested = estimate.bytes();
        return estimate;
    }

    /** Returns the collection that paused requests wait for. */
    private Depth arbitrate(Reading reading, long elapsed, Bounds bounds, Estimate estimate, Limits limits) {
        if (!admission.checkpoints().enabled()) {
            return Depth.NONE;
        }
        long step = Math.min(elapsed, LONGEST_STEP);
        arbiter.occupancy.update(traffic.active(), estimate, reading, limits.mayCollect(), step);
        Lines lines = new Lines(bounds.max(), bounds.ceiling(), reading.poolMax());
        return arbiter.update(traffic.active(), lines, limits, step, reading.time());
    }

    private Collection<Leftover> sources() {
        return Stream.concat(Stream.of(background), traffic.all().map(profile -> profile.leftover))
                .distinct()
                .toList();
    }

    private void publish(
            Standing heap, @Nullable Standing direct, Reason shut, boolean severe, Limits limits, long now) {
        Room room = new Room(heap.bounds(), heap.resting());
        Room directRoom = direct == null ? null : new Room(direct.bounds(), direct.resting());
        double seats = Math.min(
                THREADS * serverThreads - traffic.threads(),
                Math.max(LEAST_SEATS, heap.bounds().max() / HEAP_PER_SEAT));
        admission.publish(new Plan(
                limits.mode(),
                shut,
                severe,
                room,
                directRoom,
                policy.checking(limits, now),
                (int) seats,
                Patience.initial(limits.maxWait()),
                planner.terms(traffic, room, policy.collecting(), limits, now),
                now));
        traffic.settle();
        admission.serve();
    }

    /** Returns the time until the next reading. */
    public long interval() {
        return arbiter.turns.alert() ? ALERT : busy ? BUSY : CALM;
    }

    /** Admits everything, for as long as there are no readings. */
    public void standDown(Mode mode, long now) {
        admission.publish(Plan.blind(mode));
        admission.serve();
        traffic.active()
                .forEach(profile -> profile.flights.stream()
                        .filter(flight -> flight.ticket.detached())
                        .forEach(flight -> flight.ticket.close()));
        arbiter.turns.standDown(traffic.active());
        traffic.scan(admission, now);
        traffic.settle();
    }

    public List<RouteFigures> routes() {
        return RouteFigures.of(admission, Culprits.retained(traffic));
    }

    public List<RequestFigures> longestRunning() {
        return RequestFigures.longestRunning(traffic.active().stream().flatMap(profile -> profile.flights.stream()));
    }
}
