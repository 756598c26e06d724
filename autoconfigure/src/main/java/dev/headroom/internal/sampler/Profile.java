package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Room;
import dev.headroom.internal.admission.Shape;
import dev.headroom.internal.admission.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is known of one shape, and the terms that follow from it. */
final class Profile {
    /** The default of max-wait: a request waits for this many durations of its shape, within these bounds. */
    private static final double PATIENCE = 3;

    static final long LEAST_PATIENCE = 2 * Times.SECOND;
    private static final long MOST_PATIENCE = 30 * Times.SECOND;

    /** A request that has passed the peak by this factor has outgrown its shape. */
    private static final double OUTGROWN = 1.25;

    /** For this long, a crowd that waits for evidence may take more than the seats. A window opens well within it. */
    private static final long GRACE = 3 * Times.SECOND;

    final Shape shape;
    final List<Flight> flights = new ArrayList<>();
    final Demand demand = new Demand();
    final Size size = new Size();
    final Holding holding = new Holding();
    final Leftover leftover = new Leftover();
    final Claim claim = new Claim();
    final DirectCost direct = new DirectCost();

    private final Window window = new Window();
    private final Streak queued = new Streak();
    private long sinceWindow = GRACE;
    private long restingAtPeak;

    /** What is left of its cost while all its requests are refused. Nothing is learned of a shape that never runs. */
    private double starving = 1;

    private double outlier;
    private double price = Double.MAX_VALUE;
    private boolean answered;
    private boolean cold = true;
    private long fadedAt;

    Profile(Shape shape, long now) {
        this.shape = shape;
        this.fadedAt = now;
    }

    /** Learns from its requests, and returns what those that ended are forecast to leave behind. */
    double learn(Room room, long step) {
        double left = 0;
        boolean unsettled = false;
        boolean growing = false;
        answered = false;
        outlier = 0;
        for (Flight flight : flights) {
            size.timed(flight);
            if (flight.ended()) {
                left += ended(flight, room);
            } else if (outgrown(flight, room)) {
                unsettled |= flight.quiet() < Times.IDLE;
                growing |= flight.quiet() == 0;
                outlier = Math.max(outlier, due(flight, room));
            }
            // A stream or a long poll may not end for hours.
            if (!flight.ended() && size.samples() < 2 && flight.sampled() == 0 && flight.quiet() >= size.settling()) {
                sample(flight, room);
            }
            if (flight.ended() || started(flight)) {
                size.seen(flight.allocated());
            }
        }
        if (!unsettled) {
            window.answered(flights, demand.forWindow());
        }
        window.waited(
                (demand.forWindow() || demand.forHeap()) && !growing ? step : -1, demand.forWindow(), size.settling());
        return left;
    }

    private double ended(Flight flight, Room room) {
        if (flight.sampled() > 0
                ? flight.allocated() > OUTGROWN * flight.sampled() + growth(room)
                : flight.ticket.typical() || flight.allocated() > size.peak()) {
            sample(flight, room);
        }
        cold = false;
        answered = true;
        leftover.allocated(flight.allocated());
        // What a stream or a socket holds when it is let go stays for as long as it is open.
        double share = flight.letGo() ? holding.share() : leftover.share() * holding.rounding.factor();
        return Math.min(share * flight.allocated(), holding.cost(flight.allocated()));
    }

    private void sample(Flight flight, Room room) {
        restingAtPeak = flight.allocated() > size.peak() || size.samples() < 2 ? room.resting() : restingAtPeak;
        size.add(flight.sample());
    }

    private static double growth(Room room) {
        return Traffic.growth(room.bounds().max());
    }

    private boolean outgrown(Flight flight, Room room) {
        return size.samples() == 0
                || flight.allocated() > OUTGROWN * Math.max(size.peak(), flight.sampled()) + growth(room);
    }

    /** Whether it has got going. Until then it may only be waiting for a connection or a lock. */
    private boolean started(Flight flight) {
        return flight.allocated() >= size.mean() / 2;
    }

    /** Whether it has shown its size. */
    private boolean shown(Flight flight) {
        return flight.quiet() >= size.settling()
                && (started(flight) || flight.mayNeverStart() && flight.quiet() >= Times.IDLE);
    }

    /** Whether a detached request has no more to do. While others of its shape are at work, that is harder to tell. */
    boolean finished(Flight flight) {
        return shown(flight) && (flight.quiet() >= Times.IDLE || claim.quiet() >= size.settling());
    }

    /** Returns what a request in flight should have reserved by now. */
    double due(Flight flight, Room room) {
        double allocated = flight.allocated();
        double cost = holding.cost(allocated);
        if (!shape.route().learned()) {
            return flight.ticket.charge();
        } else if (flight.ended()) {
            return cost;
        } else if (shown(flight)) {
            return Math.min(cost, holding.share() * allocated);
        }
        // Nothing says where one that has outgrown its shape will stop, so it is taken to be halfway.
        cost = outgrown(flight, room) ? Math.max(cost, Math.min(2 * cost, room.size())) : cost;
        double peak = peakCost();
        return Math.max(
                cost, allocated > 2 * size.mean() + growth(room) ? peak : flight.expected(Math.min(peak, price)));
    }

    private double peakCost() {
        return size.samples() == 0 ? shape.prior() : holding.cost(size.peak());
    }

    /** A first request may have filled a cache, and a peak has fitted beside about as much resting memory as now. */
    private boolean fitsAlone(Room room) {
        return size.samples() < 2
                || room.resting() <= restingAtPeak + room.bounds().stretch();
    }

    /** Returns what a new request reserves: the peak, or the usual cost while it would keep a queue of small ones out. */
    private double cost(Room room) {
        if (!shape.route().learned()) {
            return shape.prior();
        }
        double cost = peakCost();
        if (answered && demand.longestWait() >= Times.BRIEF && size.samples() >= 2) {
            double scale = size.peak() / Math.max(1, holding.cost(size.peak()));
            cost = Math.min(cost, holding.cost(size.usual(scale * room.size())));
        }
        return Math.max(starving * cost, outlier);
    }

    /** Returns how long the last of its waiters will wait for heap, at the present cost. */
    long forecastWait(Room room) {
        double waves = demand.waiting() * peakCost() / Math.max(1, room.size());
        return (long) (Math.min(waves, demand.waiting()) * size.duration());
    }

    long patience(@Nullable Duration maxWait) {
        // Time spent at the window must not use up the wait for a collection that would show room.
        double usual =
                Math.max(LEAST_PATIENCE, PATIENCE * size.duration()) + (sinceWindow < LEAST_PATIENCE ? GRACE : 0);
        return maxWait != null ? maxWait.toNanos() : (long) Math.min(MOST_PATIENCE, usual);
    }

    Terms terms(Room room, @Nullable Duration maxWait, long now) {
        size.fade(now - fadedAt);
        direct.fade(now - fadedAt);
        window.fade(now - fadedAt, size.duration());
        leftover.keep(Times.decay(now - fadedAt, Times.MEMORY));
        starving = !flights.isEmpty()
                ? 1
                : starving < 1 || demand.hopeless() ? starving * Times.decay(now - fadedAt, Times.MEMORY) : 1;
        sinceWindow = demand.forWindow() ? 0 : sinceWindow + now - fadedAt;
        fadedAt = now;
        size.filled(leftover.retained());
        // What seemed to rest then may have been garbage.
        restingAtPeak = Math.min(restingAtPeak, room.resting());
        price = cost(room);
        boolean learned = shape.route().learned();
        boolean young = queued.update(demand.waiting() > 0, now) < GRACE;
        return new Terms(
                shape,
                new Terms.Charge(
                        (long) price,
                        learned ? leftover.share() : 0,
                        leftover.culprit(),
                        learned && holding.streams(size.peak()),
                        learned ? fitsAlone(room) : price > room.bounds().limit()),
                direct.charge(size.samples() < 2),
                learned ? window.size() : Integer.MAX_VALUE,
                patience(maxWait),
                learned && young,
                learned && cold);
    }

    /** Whether it has taken far longer than those of its shape, and so may be doing something else. */
    boolean overdue(Flight flight) {
        return flight.age() > 2 * size.usualDuration() + Times.BRIEF;
    }
}
