package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.cost.Price;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Work that has asked for a permit and has no answer yet. Whoever asked may cancel its future to withdraw it. */
final class Waiter {

    private final CompletableFuture<Permit> future = new CompletableFuture<>();
    private final Shape shape;
    private final Priority priority;
    private final AllocationMeter meter;
    private final long since;
    private final @Nullable Explicit explicit;

    /** Set under the limiter's lock. The future is completed with it after that is released. */
    private volatile @Nullable Permit answer;

    private @Nullable Waiter next;
    private volatile boolean queued;
    private long waitedForMemory;

    /** What code has asked for through the Java API, in place of a shape's price and the default wait. */
    record Explicit(long bytes, long timeoutNanos) {}

    Waiter(Shape shape, Priority priority, AllocationMeter meter, long since, @Nullable Explicit explicit) {
        this.shape = shape;
        this.priority = priority;
        this.meter = meter;
        this.since = since;
        this.explicit = explicit;
    }

    /** Whether it is for a request, and not for a reservation that code has asked for. */
    boolean isRequest() {
        return explicit == null;
    }

    Price price() {
        return explicit == null ? shape.price() : Price.UNKNOWN.declared(explicit.bytes());
    }

    long timeout() {
        return Objects.requireNonNull(explicit).timeoutNanos();
    }

    /** @param answeredBefore another waiter whose callbacks are still to be run */
    void answer(Permit permit, @Nullable Waiter answeredBefore) {
        next = answeredBefore;
        answer = permit;
    }

    /** Whether it has been answered or withdrawn. */
    boolean done() {
        return answer != null || future.isDone();
    }

    /** Runs the callbacks of this waiter and of those answered before it. A permit that comes too late is released. */
    void completeAll() {
        for (Waiter waiter = this; waiter != null; waiter = waiter.next) {
            waiter.future.complete(Objects.requireNonNull(waiter.answer));
        }
        // Closing can run out of memory, which must not leave another waiter without its answer.
        for (Waiter waiter = this; waiter != null; waiter = waiter.next) {
            Permit permit = Objects.requireNonNull(waiter.answer);
            if (waiter.future.isCompletedExceptionally() || waiter.future.getNow(permit) != permit) {
                permit.close();
            }
        }
    }

    /** Notes that it was not answered at once. */
    void markQueued() {
        queued = true;
    }

    /** Notes that memory, and not slow start, still keeps it out after so many nanoseconds. */
    void keptOutByMemory(long waited) {
        waitedForMemory = waited;
    }

    long waitedForMemory() {
        return waitedForMemory;
    }

    boolean wasQueued() {
        return queued;
    }

    CompletableFuture<Permit> future() {
        return future;
    }

    Shape shape() {
        return shape;
    }

    Priority priority() {
        return priority;
    }

    AllocationMeter meter() {
        return meter;
    }

    long since() {
        return since;
    }
}
