package dev.headroom;

import java.time.Duration;

/** Reads the state of the guard, and reserves memory for work that is no request. Thread-safe. */
public interface Headroom {

    /** Returns what currently happens to requests. In {@code observe} mode, what would happen. */
    State state();

    /** Returns why requests are refused, or {@link Reason#NONE} while all are admitted. */
    Reason reason();

    /** Returns the bytes of heap that can still be reserved, which is never negative. */
    long available();

    /**
     * Reserves heap from the budget that requests use, if there is room now.
     *
     * <pre>{@code
     * try (Reservation reservation = headroom.tryReserve(50_000_000)) {
     *     if (reservation.granted()) {
     *         rebuildIndex();
     *     }
     * }
     * }</pre>
     *
     * @param bytes the most that the work will hold at one time
     * @throws IllegalArgumentException if {@code bytes} is negative
     */
    default Reservation tryReserve(long bytes) {
        return tryReserve(bytes, Duration.ZERO);
    }

    /**
     * Reserves heap like {@link #tryReserve(long)}, waiting for room if there is none. An interrupt ends the wait with
     * a reservation that is not granted, and leaves the thread's interrupt status set.
     *
     * @param bytes the most that the work will hold at one time
     * @param timeout the longest to wait
     * @throws IllegalArgumentException if {@code bytes} or {@code timeout} is negative
     */
    Reservation tryReserve(long bytes, Duration timeout);

    /**
     * Marks a point in a loop at which the current request may be paused, or stopped by an {@link Error} that should be
     * let through. Under a library that is only known to survive exceptions, an unchecked exception takes its place. Call
     * it before the step that grows, while shared state is whole and no lock is held. While memory is ample it reads one
     * flag, and on a thread that does no guarded work it does nothing.
     */
    default void checkpoint() {}
}
