package dev.headroom.internal.stack;

import dev.headroom.internal.checkpoint.Place;

/** What a class's frames mean for a stop. */
enum Role {
    /** Collections, strings and I/O. They act for their caller, so the next frame out decides. */
    TRANSPARENT(Place.SAFE),
    /** The application's own code, which may be the innermost frame. */
    APPLICATION(Place.SAFE),
    /** A library that builds one request's data, and may be the innermost frame. */
    WORK(Place.SAFE),
    /** It expects a throw from the code that it calls, but not in its own setting up and clearing away. */
    PASSING(Place.SAFE),
    /** The same, but it is only known to survive an exception, and not an error. */
    PASSING_EXCEPTIONS(Place.SAFE),
    /** It starts the work, so the frames from here on out belong to a server or a scheduler. */
    ENTRY(Place.SAFE),
    UNKNOWN(Place.RISKY),
    DRIVER(Place.DRIVER),
    FORBIDDEN(Place.FORBIDDEN),
    UNTOUCHABLE(Place.UNTOUCHABLE);

    private final Place place;

    Role(Place place) {
        this.place = place;
    }

    Place place() {
        return place;
    }

    boolean passes() {
        return this == PASSING || this == PASSING_EXCEPTIONS;
    }
}
