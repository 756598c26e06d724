package dev.headroom.internal.sampler;

import dev.headroom.internal.checkpoint.Run;
import dev.headroom.internal.cost.CostModel;
import dev.headroom.internal.cost.Tick;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.cost.WorkInFlight;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.limiter.Shape;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.reading.GcEvent;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Follows the permits in flight from one reading to the next, and keeps the price of their shapes up to date. */
final class Traffic {

    /** An async request that has outlived its timeout this many times was lost by the server without a word. */
    private static final int LOST = 4;

    /** Work that goes on unseen is taken to have ended once it has been idle for this long. */
    private static final long DETACHED_IDLE = Duration.ofSeconds(1).toNanos();

    /** Such work that still seems to grow after this long is more likely being charged for something else. */
    private static final long LONGEST_DETACHED = Duration.ofSeconds(20).toNanos();

    /** The shapes without traffic are repriced this often, since parts of a price expire. */
    private static final long IDLE_REPRICING = Duration.ofSeconds(1).toNanos();

    private final Map<Permit, TrackedWork> inFlight = new LinkedHashMap<>();
    private final Set<Shape> active = new LinkedHashSet<>();
    private final Routes routes;
    private long sinceIdleRepricing;

    Traffic(Routes routes) {
        this.routes = routes;
    }

    /** Takes in new permits, reads every meter, and returns what the works' own threads have allocated meanwhile. */
    double read(List<Permit> admitted) {
        for (Permit permit : admitted) {
            active.add(permit.shape());
            CostModel model = permit.shape().model();
            if (!inFlight.containsKey(permit)) {
                TrackedWork work = model.newWork(permit.meter(), permit.kind().isJob());
                inFlight.put(permit, work);
                model.track(work);
            }
        }
        double counted = 0;
        for (Map.Entry<Permit, TrackedWork> entry : inFlight.entrySet()) {
            Permit permit = entry.getKey();
            TrackedWork work = entry.getValue();
            if (permit.detached()) {
                work.markDetached();
            }
            if (willNeverBeClosed(permit, work)) {
                permit.close();
            }
            Run run = permit.run();
            boolean paused = run != null && run.waitsAtCheckpoint();
            counted += work.read(permit.closed(), paused, run == null ? 0 : run.requested());
        }
        return counted;
    }

    private static boolean willNeverBeClosed(Permit permit, TrackedWork work) {
        if (permit.detached()) {
            return work.idleFor() >= DETACHED_IDLE || work.age() > LONGEST_DETACHED;
        }
        return permit.timeout() > 0 && work.age() / LOST > permit.timeout() + DETACHED_IDLE;
    }

    Map<Permit, TrackedWork> permits() {
        return inFlight;
    }

    WorkInFlight work() {
        return new WorkInFlight(active.stream().map(Shape::model).toList());
    }

    /** Publishes new prices, and returns what each permit should have reserved by them. */
    Map<Permit, Long> reprice(Tick tick, GcEvent gc, long room) {
        active.forEach(Shape::reprice);
        sinceIdleRepricing += tick.elapsed();
        // A full collection may have shown the leak of a shape whose requests are all waiting for it.
        if (sinceIdleRepricing >= IDLE_REPRICING || gc.full()) {
            repriceIdleShapes(tick);
        }
        Map<Permit, Long> reservations = new HashMap<>();
        inFlight.forEach((permit, work) -> {
            Shape shape = permit.shape();
            if (shape.route().learned()) {
                long cost = shape.price().cost();
                long expected = permit.kind().isJob() ? cost : Math.min(cost, room);
                reservations.put(permit, shape.model().reservation(work, expected));
            } else {
                reservations.put(
                        permit, Math.max(permit.charged(), shape.model().measuredHolding(work)));
            }
        });
        return reservations;
    }

    private void repriceIdleShapes(Tick tick) {
        Tick idle = new Tick(sinceIdleRepricing, tick.heapMax(), tick.room());
        sinceIdleRepricing = 0;
        routes.all()
                .flatMap(Route::shapes)
                .filter(shape -> !active.contains(shape))
                .forEach(shape -> {
                    shape.model().update(idle);
                    shape.reprice();
                });
    }

    void forgetEnded() {
        inFlight.values().removeIf(TrackedWork::ended);
        active.forEach(shape -> shape.model().forgetEnded());
        active.removeIf(shape -> shape.model().works().isEmpty());
    }

    /** Closes the permits that only the sampler would close. */
    void closeDetached() {
        inFlight.keySet().stream().filter(Permit::detached).forEach(Permit::close);
    }

    /** Returns how many of the server's threads admitted work takes. */
    int threadsInUse() {
        return (int) inFlight.keySet().stream()
                .filter(permit ->
                        permit.kind() == Work.Kind.REQUEST && permit.meter().onThread())
                .count();
    }

    /** Returns the age of the oldest work whose size is still unknown because it grows. */
    long longestGrowth() {
        return inFlight.values().stream()
                .filter(work -> work.model().isOutgrowing(work))
                .mapToLong(TrackedWork::age)
                .max()
                .orElse(0);
    }

    /** Whether there is work that could fill the heap before a reading at the calm pace. */
    boolean busy() {
        return inFlight.entrySet().stream()
                .anyMatch(entry ->
                        !entry.getKey().tookShortPath() || !entry.getValue().isNew());
    }
}
