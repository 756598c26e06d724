package dev.headroom.internal.limiter;

import org.jspecify.annotations.Nullable;

/** The work that the current thread does, by which tasks and reservations find what they belong to. */
public final class CurrentWork {

    private static final ThreadLocal<@Nullable Permit> PERMIT = new ThreadLocal<>();

    private CurrentWork() {}

    public static @Nullable Permit get() {
        return PERMIT.get();
    }

    /** Returns the previous one, which the caller must put back. */
    public static @Nullable Permit swap(@Nullable Permit permit) {
        Permit previous = PERMIT.get();
        PERMIT.set(permit);
        return previous;
    }
}
