package dev.headroom.internal.guard;

import dev.headroom.Headroom;
import dev.headroom.Reason;
import dev.headroom.Reservation;
import dev.headroom.State;
import java.time.Duration;

/** The API while Headroom is disabled, so that code which injects it still starts. It grants everything. */
public final class Unguarded implements Headroom, Reservation {

    @Override
    public State state() {
        return State.ADMITTING;
    }

    @Override
    public Reason reason() {
        return Reason.NONE;
    }

    @Override
    public long available() {
        return Long.MAX_VALUE;
    }

    @Override
    public Reservation tryReserve(long bytes, Duration timeout) {
        return this;
    }

    @Override
    public boolean granted() {
        return true;
    }

    @Override
    public void close() {}
}
