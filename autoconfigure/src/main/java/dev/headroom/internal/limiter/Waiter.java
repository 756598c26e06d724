package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.cost.Price;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Work that has asked for a permit and has no answer yet. Whoever asked may cancel its future to withdraw it. */
final class Waiter {

    // These give its place in the queue, which writes them under the limiter's lock.
    long arrival;
    int load;

    /** Whether its shape has been overloaded ever since it arrived. */
    boolean inOverload;

    private final CompletableFuture<Permit> future = new CompletableFuture<>();
    private final Work work;
    private final Shape shape;
    private final AllocationMeter meter;
    private final long since;
    private final long url;
    private final long caller;
    private final @Nullable Explicit explicit;

    /** Set under the limiter's lock. The future is completed with it after that is released. */
    private volatile @Nullable Permit answer;

    private @Nullable Waiter next;
    private Flows.@Nullable Membership membership;
    private volatile boolean queued;
    private long waitedForMemory;

    /**
     * What code has asked for through the Java API, in place of a shape's price and the default wait.
     *
     * @param within the work on whose thread it has asked, if any
     */
    record Explicit(long bytes, long timeoutNanos, @Nullable Permit within) {}

    Waiter(Work work, Shape shape, AllocationMeter meter, long since, @Nullable Explicit explicit) {
        this.work = work;
        this.shape = shape;
        this.meter = meter;
        this.since = since;
        this.explicit = explicit;
        this.url = work.origin().url();
        this.caller = work.origin().caller();
    }

    Work.Kind kind() {
        return work.kind();
    }

    boolean isRequest() {
        return kind() == Work.Kind.REQUEST;
    }

    /** Returns the work that a reservation is a part of, if any. */
    @Nullable
    Permit within() {
        return explicit == null ? null : explicit.within();
    }

    void join(Flows flows) {
        membership = flows.join(shape.route(), url, caller);
    }

    /** Returns how much its URL and its caller have in flight or waiting. */
    int currentLoad() {
        return membership == null ? 0 : membership.load();
    }

    /** Returns its place in its flows, once. Whoever takes it must leave them. */
    Flows.@Nullable Membership takeMembership() {
        Flows.Membership taken = membership;
        membership = null;
        return taken;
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

    Work work() {
        return work;
    }

    Priority priority() {
        return work.priority();
    }

    AllocationMeter meter() {
        return meter;
    }

    long since() {
        return since;
    }
}
