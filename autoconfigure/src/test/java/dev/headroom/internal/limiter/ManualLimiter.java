package dev.headroom.internal.limiter;

import static dev.headroom.testing.FakeReadings.MB;

import dev.headroom.Priority;
import dev.headroom.testing.FakeReadings;
import dev.headroom.testing.Heaps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A limiter on a heap of 1,000 MB, whose clock and readings a test moves by hand. */
final class ManualLimiter {

    long restingMegabytes = 100;
    boolean shortage;

    private final Set<Permit> inFlight = new HashSet<>();
    private long now;
    final Limiter limiter = new Limiter(new FakeReadings(), () -> now, () -> {});

    ManualLimiter() {
        pass(0);
    }

    /** Lets time pass, and takes a reading. */
    void pass(double seconds) {
        now += (long) (seconds * 1e9);
        inFlight.addAll(limiter.takeActivity().admitted());
        inFlight.removeIf(Permit::closed);
        Map<Permit, Long> reservations = new HashMap<>();
        inFlight.forEach(permit -> reservations.put(permit, permit.charged()));
        limiter.update(Heaps.capacity(restingMegabytes, shortage, now), reservations);
    }

    CompletableFuture<Permit> offer(Work.Kind kind, long megabytes, Origin origin, BooleanSupplier awaited) {
        Route route = limiter.routes().named(kind + " " + megabytes, megabytes * MB);
        return limiter.acquireAsync(new Work(kind, route, 0, Priority.NORMAL, origin, awaited));
    }

    CompletableFuture<Permit> offer(Work.Kind kind, long megabytes) {
        return offer(kind, megabytes, Origin.NONE, Work.NOT_AWAITED);
    }

    void end(CompletableFuture<Permit> work) {
        work.getNow(null).close();
        pass(0);
    }

    static boolean admitted(CompletableFuture<Permit> work) {
        return work.isDone() && work.join().granted();
    }

    static boolean refused(CompletableFuture<Permit> work) {
        return work.isDone() && !work.join().granted();
    }
}
