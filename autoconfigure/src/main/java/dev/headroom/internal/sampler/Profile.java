package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Room;
import dev.headroom.internal.admission.Shape;
import dev.headroom.internal.admission.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The quantities of one shape: passes each event to them, and gives the terms that follow. */
final class Profile {
    final Shape shape;
    final List<Flight> flights = new ArrayList<>();
    final Demand demand = new Demand();
    final Size size = new Size();
    final Holding holding = new Holding();
    final Leftover leftover;
    final Claim claim = new Claim();
    final DirectCost direct = new DirectCost();

    private final Cost cost;
    private final Window window = new Window();
    private final Patience patience = new Patience();
    private boolean cold = true;
    private boolean lingers;
    private long fadedAt;

    /** @param leftover that of its handler, since a leak that is spread over shapes is still one leak */
    Profile(Shape shape, Leftover leftover, long now) {
        this.leftover = leftover;
        this.shape = shape;
        this.cost = new Cost(size, holding, shape.prior());
        this.fadedAt = now;
    }

    /** Learns from its requests, and returns what those that ended are forecast to leave behind. */
    double learn(Room room, long step) {
        double left = 0;
        boolean growing = false;
        for (Flight flight : flights) {
            growing |= !flight.ended() && flight.quiet() == 0 && size.outgrown(flight);
            if (size.learn(flight)) {
                cost.peaked(room);
            }
            left += flight.ended() ? ended(flight) : 0;
        }
        window.answered(flights, demand.forWindow());
        window.waited(
                (demand.forWindow() || demand.forHeap()) && !growing ? step : -1, demand.forWindow(), size.settling());
        return left;
    }

    private double ended(Flight flight) {
        cold = false;
        lingers |= flight.letGo();
        if (flight.stopped()) {
            // It has let go of all that it built, and would otherwise take the blame for the next leak.
            return 0;
        }
        leftover.allocated(flight.allocated());
        // What a stream or a socket holds when it is let go stays for as long as it is open.
        double share = (flight.letGo() ? 1 : leftover.share()) * holding.rounding.factor();
        return Math.min(share * flight.allocated(), holding.cost(flight.allocated()));
    }

    /** Whether a detached request has no more to do. While others of its shape are at work, that is harder to tell. */
    boolean finished(Flight flight) {
        return size.shown(flight) && (flight.quiet() >= Times.IDLE || claim.quiet() >= size.settling());
    }

    /** Returns what a request in flight should have reserved by now. */
    double due(Flight flight, Room room) {
        return shape.route().learned() ? cost.of(flight, room) : flight.ticket.charge();
    }

    /** Returns how long the last of its waiters will wait for heap, at the present cost. */
    long forecastWait(Room room) {
        double waves = demand.waiting() * Math.min(1, cost.ofPeak() / Math.max(1, room.size()));
        return (long) (waves * size.duration());
    }

    long patience(@Nullable Duration maxWait) {
        return patience.of(size.duration(), maxWait);
    }

    Terms terms(Room room, boolean giant, long collecting, @Nullable Duration maxWait, long now) {
        long elapsed = now - fadedAt;
        fadedAt = now;
        size.fade(elapsed);
        direct.fade(elapsed);
        window.fade(elapsed, size.duration());
        leftover.fade(now);
        patience.update(demand, giant, collecting, elapsed, now);
        size.filled(leftover.retained());
        Terms.Charge directCharge = direct.charge(size.samples() < 2);
        if (!shape.route().learned()) {
            // A declared cost that could never fit runs alone.
            Terms.Charge declared = new Terms.Charge(
                    shape.prior(),
                    0,
                    leftover.culprit(),
                    false,
                    shape.prior(),
                    shape.prior() > room.bounds().limit());
            return new Terms(shape, declared, directCharge, Integer.MAX_VALUE, patience(maxWait), false, false);
        }
        double next = cost.ofNext(flights, demand, room, elapsed);
        // The cost of a shape that streams is mostly doubt, which needs no room spare.
        double large = holding.streams(size.peak()) ? 0 : Math.max(next, holding.cost(size.excess()));
        Terms.Charge learned = new Terms.Charge(
                (long) next, leftover.share(), leftover.culprit(), lingers, (long) large, cost.fitsAlone(room));
        return new Terms(shape, learned, directCharge, window.size(), patience(maxWait), patience.young(), cold);
    }
}
