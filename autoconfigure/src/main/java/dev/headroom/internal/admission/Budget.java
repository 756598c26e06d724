package dev.headroom.internal.admission;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What is reserved of one kind of memory, and the room that there is for it. Lock-free. */
final class Budget {

    final AtomicLong reserved = new AtomicLong();

    /** The part of what is reserved that requests have left behind, and that no reading has counted as resting yet. */
    final AtomicLong leftBehind = new AtomicLong();

    /** Absent while this kind of memory is not watched. */
    volatile @Nullable Room room;

    /** Set when something did not fit, and cleared by the sampler. */
    volatile boolean wanted;

    /** Returns what is reserved for requests and jobs that are still in flight. */
    long inFlight() {
        return Math.max(0, reserved.get() - leftBehind.get());
    }

    /**
     * Returns the bytes that a hold had, or -1 if it was already released.
     *
     * @param stays the share of them that stays reserved until the next reading, since a fast leak can fill the margin
     *     before then
     */
    long release(Hold hold, double stays) {
        long bytes = hold.release();
        if (bytes > 0) {
            long kept = (long) (stays * bytes);
            reserved.addAndGet(kept - bytes);
            if (kept > 0) {
                leftBehind.addAndGet(kept);
            }
        }
        return bytes;
    }

    /** Gives back what was left behind, now that it is part of resting memory. */
    void counted(long bytes) {
        leftBehind.addAndGet(-bytes);
        reserved.addAndGet(-bytes);
    }

    /** Reserves the cost if the total then stays within what is allowed, as one atomic step. */
    boolean take(long cost, long allowed) {
        if (allowed == Long.MAX_VALUE) {
            reserved.getAndAdd(cost);
            return true;
        }
        while (true) {
            long current = reserved.get();
            if (cost > allowed - current || allowed < 0) {
                wanted = true;
                return false;
            }
            if (reserved.compareAndSet(current, current + cost)) {
                return true;
            }
        }
    }
}
