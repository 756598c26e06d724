package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicInteger;

/** The requests of a route that look alike from outside, and so share a cost and a window. */
public final class Shape {
    /** The count of uses stops here, so that a busy shape writes nothing. */
    private static final int BUSY = 64;

    final AtomicInteger inFlight = new AtomicInteger();

    /** Changed under the wait queue's lock. */
    volatile int waiting;

    /** Whether one of its requests has ended or been refused. */
    volatile boolean tried;

    /** A rough count, by which the least used shape gives way to a new one. Races may lose some. */
    int uses;

    /** Whether its handler was a culprit when it was made, which stands until it has terms of its own. */
    final boolean suspect;

    final int path;

    private final Route route;
    private final int slot;
    private final long prior;

    Shape(Route route, int path, int slot, long prior, boolean suspect) {
        this.route = route;
        this.path = path;
        this.slot = slot;
        this.prior = prior;
        this.suspect = suspect;
    }

    public Route route() {
        return route;
    }

    /** Whether the same code serves both, so that they differ only in their query or body. */
    public boolean sharesHandler(Shape other) {
        return route == other.route && path == other.path;
    }

    /** Returns its index in a plan. Slots count up from 0, and pass to a new shape when a route has too many. */
    public int slot() {
        return slot;
    }

    /** Returns the cost to assume until one has run: the declared one, or the highest of its route. */
    public long prior() {
        return prior;
    }

    void used() {
        if (uses < BUSY) {
            uses++;
            tried = true;
        }
    }

    boolean idle() {
        return inFlight.get() == 0 && waiting == 0;
    }
}
