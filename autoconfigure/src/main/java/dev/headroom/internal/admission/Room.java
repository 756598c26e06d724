package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.limit.Bounds;

/** The rule of admission for one kind of memory: {@code resting + reserved + cost <= limit}. */
public record Room(Bounds bounds, long resting) {
    /** What low priority leaves to the others, as a share of the whole. */
    private static final double LOW_PRIORITY_GAP = 0.1;

    /** What a culprit leaves to the others: enough for light requests and for the error of an estimate. */
    private static final double CULPRIT_GAP = 1 / 32.0;

    /** What the requests of a light shape hold together at most. It is a tenth of the default margin. */
    private static final double LIGHT = 1 / 64.0;

    /** The share of the room that a request takes if it runs alone. The rest is for light requests in flight. */
    private static final double ALONE = 0.9;

    /** A crowd keeps this many times what a large request holds free, and at most the inverse of it of the whole. */
    private static final int SPARE = 3;

    /** Returns what may be reserved in all, which is negative when resting memory is over the limit. */
    public long size() {
        return bounds.limit() - resting;
    }

    /** Returns the same for a culprit. */
    long sizeForCulprit() {
        return bounds.restingLimit() - Math.max((long) (CULPRIT_GAP * bounds.max()), bounds.drift()) - resting;
    }

    /** Returns what a request reserves. */
    long cost(Terms.Charge charge, Priority priority, int inFlight) {
        long allowed = charge.fitsAlone() && inFlight == 1 ? allowed(charge, priority, 1) : 0;
        return allowed > 0 ? Math.min(charge.cost(), (long) (ALONE * allowed)) : charge.cost();
    }

    boolean light(long cost, int inFlight) {
        return (double) cost * inFlight <= LIGHT * bounds.max();
    }

    /**
     * Returns the most that may be reserved in all once a request is in.
     *
     * @param inFlight the requests of its shape, counting itself
     */
    long allowed(Terms.Charge charge, Priority priority, int inFlight) {
        if (priority == Priority.LOW) {
            return Math.min(sizeForCulprit(), size() - (long) (LOW_PRIORITY_GAP * bounds.max()));
        }
        if (charge.culprit() && priority != Priority.CRITICAL) {
            return sizeForCulprit();
        }
        long stretched = size() + (priority == Priority.CRITICAL ? bounds.margin() / 2 : bounds.stretch());
        if (light(charge.cost(), inFlight) && stretched >= 0) {
            // Costs that rise under requests in flight can overbook the room, which must not stop a bystander.
            return Long.MAX_VALUE;
        }
        if (charge.lingers() && priority != Priority.CRITICAL) {
            return sizeForCulprit();
        }
        boolean modest = inFlight == 1 || (double) charge.cost() * inFlight <= bounds.stretch();
        return modest || priority == Priority.CRITICAL
                ? stretched
                : Math.min(size(), bounds.ceiling() - spare(charge.large()) - resting);
    }

    /**
     * A large request may need its room in one piece, a few may come together, and while one compresses an older JVM
     * cannot collect. So a crowd of them keeps more free than the margin.
     */
    private long spare(long large) {
        return Math.min(SPARE * large, bounds.max() / SPARE);
    }

    Reason shortage(Terms.Charge charge) {
        return size() <= 0 || charge.culprit() && charge.cost() > sizeForCulprit()
                ? bounds.restingReason()
                : bounds.reservedReason();
    }
}
