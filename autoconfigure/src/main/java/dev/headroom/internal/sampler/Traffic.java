package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Admission;
import dev.headroom.internal.admission.Room;
import dev.headroom.internal.admission.Shape;
import dev.headroom.internal.admission.Ticket;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows tickets from one reading to the next, and keeps the profile of each shape. */
final class Traffic {
    /** An async request that has outlived its timeout this many times was lost by the server without a word. */
    private static final int LOST = 4;

    /** A detached request that still seems to grow after this long is more likely being charged for a job. */
    private static final long LONGEST_DETACHED = 20 * Times.SECOND;

    private final List<@Nullable Profile> bySlot = new ArrayList<>();
    private final Map<Ticket, Long> waiters = new LinkedHashMap<>();
    private final Set<Profile> touched = new LinkedHashSet<>();
    private List<Profile> active = List.of();

    /** The tickets not yet noted. They outlast an OutOfMemoryError here, since nobody else would settle them. */
    private @Nullable Ticket pending;

    private double counted;
    private int arrived;
    private int inFlight;
    private int threads;
    private int mostOpen;
    private int moreOpen;
    private long reserved;
    private boolean giant;

    /** Returns the profiles of the shapes that had a request since the previous reading. */
    List<Profile> active() {
        return active;
    }

    boolean isActive(Profile profile) {
        return touched.contains(profile);
    }

    Stream<Profile> all() {
        return bySlot.stream().filter(Objects::nonNull);
    }

    /** Returns the heap that requests' own threads allocated since the previous reading. */
    double counted() {
        return counted;
    }

    int arrived() {
        return arrived;
    }

    /** Returns how many requests wait or are in flight. */
    int open() {
        return inFlight + waiters.size();
    }

    /** Returns by how many the requests that are open at once have passed their record. Each needs a thread's buffers. */
    int moreOpen() {
        return moreOpen;
    }

    int inFlight() {
        return inFlight;
    }

    int waiting() {
        return waiters.size();
    }

    /** Returns the heap that requests and jobs in flight had reserved at the latest repricing. */
    long reserved() {
        return reserved;
    }

    /** Whether a growing request had by then reserved all the room, and more than rests. */
    boolean giant() {
        return giant;
    }

    /** Returns how many of the server's threads admitted requests take. */
    int threads() {
        return threads;
    }

    void scan(Admission admission, long now) {
        active.forEach(profile -> profile.demand.clear());
        touched.removeIf(profile -> profile.flights.isEmpty());
        for (Iterator<Map.Entry<Ticket, Long>> each = waiters.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Ticket, Long> waiter = each.next();
            if (note(waiter.getKey(), now - waiter.getValue(), now)) {
                each.remove();
            }
        }
        arrived = 0;
        pending = pending != null ? pending : admission.arrivals();
        for (Ticket ticket = pending; ticket != null; ticket = pending = ticket.unlink()) {
            arrived++;
            if (!note(ticket, 0, now)) {
                waiters.put(ticket, now);
            }
        }
        active = List.copyOf(touched);
        counted = 0;
        inFlight = 0;
        threads = 0;
        active.forEach(profile -> profile.flights.forEach(flight -> read(flight, profile)));
        moreOpen = Math.max(0, open() - mostOpen);
        mostOpen += moreOpen;
    }

    /** Returns whether the ticket is decided. */
    private boolean note(Ticket ticket, long waited, long now) {
        boolean decided = ticket.decided();
        Profile profile = profile(ticket.shape(), now);
        if (profile.flights.isEmpty()) {
            touched.add(profile);
        }
        profile.demand.add(ticket, waited);
        if (decided && ticket.granted()) {
            profile.flights.add(new Flight(ticket));
        }
        return decided;
    }

    private void read(Flight flight, Profile profile) {
        Ticket ticket = flight.ticket;
        if (ticket.detached() ? profile.finished(flight) || flight.age() > LONGEST_DETACHED : lost(flight)) {
            flight.release();
        }
        counted += flight.read();
        inFlight += flight.ended() ? 0 : 1;
        threads += ticket.onThread() && ticket.isRequest() ? 1 : 0;
    }

    private static boolean lost(Flight flight) {
        long timeout = flight.ticket.timeout();
        return timeout > 0 && flight.age() / LOST > timeout + Times.SECOND;
    }

    private Profile profile(Shape shape, long now) {
        while (bySlot.size() <= shape.slot()) {
            bySlot.add(null);
        }
        Profile profile = bySlot.get(shape.slot());
        if (profile == null || profile.shape != shape) {
            Leftover leftover = all().filter(other -> other.shape.sharesHandler(shape))
                    .findAny()
                    .map(other -> other.leftover)
                    .orElseGet(() -> new Leftover(now));
            profile = new Profile(shape, leftover, now);
            bySlot.set(shape.slot(), profile);
        }
        return profile;
    }

    /** Returns the shape that has caused over half of so much allocation since the previous reading, if one has. */
    Optional<Profile> mostlyBy(double allocated) {
        return active.stream()
                .filter(profile -> profile.flights.stream()
                                .mapToDouble(flight -> flight.allocated() - flight.before())
                                .sum()
                        > allocated / 2)
                .findFirst();
    }

    /** Brings reservations up to date, and returns what each shape has allocated. */
    List<Load> reprice(Room room) {
        List<Load> loads = new ArrayList<>();
        reserved = 0;
        giant = false;
        for (Profile profile : active) {
            double least = 0;
            double growing = 0;
            double most = 0;
            double largest = 0;
            double furthest = 0;
            double dues = 0;
            for (Flight flight : profile.flights) {
                double due = profile.due(flight, room);
                flight.ticket.reprice((long) due);
                dues += due;
                giant |= flight.quiet() < Times.IDLE && due >= Math.max(room.size(), room.resting());
                reserved += flight.ticket.reserved();
                most += flight.allocated();
                furthest = Math.max(furthest, flight.allocated());
                // An async request that is done, and only waits for a thread to end on, has let go.
                if (!flight.ended() && flight.earlier() > 0 && !flight.ticket.done()) {
                    least += flight.earlier();
                    growing += flight.quiet() < Times.BRIEF ? flight.earlier() : 0;
                    largest = Math.max(largest, flight.quiet() < Times.BRIEF ? flight.earlier() : 0);
                }
            }
            loads.add(new Load(profile, furthest, least, most, largest, dues, growing));
        }
        return loads;
    }

    /** Gives back what the requests that ended have kept, now that a plan counts it as resting. */
    void settle() {
        for (Profile profile : active) {
            profile.flights.removeIf(flight -> {
                if (flight.ended()) {
                    flight.ticket.settle();
                }
                return flight.ended();
            });
        }
    }
}
