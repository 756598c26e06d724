package dev.headroom.internal.limiter;

import dev.headroom.Reason;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** How many requests met each outcome, by reason. */
public final class Counts {

    private final LongAdder admitted = new LongAdder();

    private final LongAdder waits = new LongAdder();
    private final LongAdder waitNanos = new LongAdder();
    private final LongAdder[] refused = adders();
    private final LongAdder[] wouldRefuse = adders();

    private static LongAdder[] adders() {
        return Stream.generate(LongAdder::new).limit(Reason.values().length).toArray(LongAdder[]::new);
    }

    void admit() {
        admitted.increment();
    }

    /** @param really false if it only would have been refused */
    void refuse(Waiter waiter, Reason reason, boolean really) {
        waiter.shape().route().refused.increment();
        if (!really) {
            waiter.shape().route().wouldRefuse.increment();
        }
        if (waiter.isRequest()) {
            (really ? refused : wouldRefuse)[reason.ordinal()].increment();
        }
    }

    void waited(long nanos) {
        waits.increment();
        waitNanos.add(nanos);
    }

    /** Returns how many requests and jobs have had to wait, whatever came of it. */
    public long waits() {
        return waits.sum();
    }

    public long waitNanos() {
        return waitNanos.sum();
    }

    public long admitted() {
        return admitted.sum();
    }

    public long refused(Reason reason) {
        return refused[reason.ordinal()].sum();
    }

    public long wouldRefuse(Reason reason) {
        return wouldRefuse[reason.ordinal()].sum();
    }

    public long refused() {
        return Arrays.stream(refused).mapToLong(LongAdder::sum).sum();
    }

    public long wouldRefuse() {
        return Arrays.stream(wouldRefuse).mapToLong(LongAdder::sum).sum();
    }
}
