package dev.headroom.internal.limiter;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.cost.Price;
import dev.headroom.internal.heap.Mode;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Admits the requests of a shape that is known to be cheap with no lock, no reservation and no work for the sampler. Each
 * sits in a slot while it runs. The sampler adopts those that it finds there at a reading, which samples the shape and
 * catches every request that turns out to be slow or large.
 */
final class ShortPath {

    /** A request is cheap if it costs no more than this share of the heap. */
    private static final double CHEAP = 1 / 1024.0;

    /** A power of two. A request whose slot is taken goes the long way. */
    private static final int SLOTS = 256;

    private final AtomicReferenceArray<@Nullable Permit> slots = new AtomicReferenceArray<>(SLOTS);
    private final LongAdder allocated = new LongAdder();
    private long allocatedAtReading;

    /** Whether a request of this shape needs no reservation now. */
    static boolean isOpenTo(Shape shape, Priority priority, Capacity capacity) {
        Price price = shape.price();
        boolean knownCheap = price.concurrency() > 0
                && price.cost() <= CHEAP * capacity.bounds().max()
                && price.direct() == 0;
        boolean open =
                capacity.heap().closed() == Reason.NONE && capacity.limits().mode() != Mode.DRILL;
        if (!knownCheap || !open || priority == Priority.LOW || shape.waiting > 0) {
            return false;
        }
        int inFlight = shape.inFlight();
        AdmissionRule rule = AdmissionRule.byEstimate(capacity.heap().figures(), 0);
        return inFlight < Admission.slowStartLimit(capacity, price)
                && rule.isLight(price, inFlight)
                && rule.fits(price, priority, inFlight, 0);
    }

    static int slotOfCurrentThread() {
        return (int) Thread.currentThread().getId() & (SLOTS - 1);
    }

    /** Returns whether the permit's slot was free. */
    boolean enter(Permit permit) {
        return slots.compareAndSet(permit.slot, null, permit);
    }

    /** Releases the permit and returns true, unless the sampler has it, or will find it in its slot. */
    boolean leave(Permit permit, long heapMax) {
        AllocationMeter meter = permit.meter();
        long bytes = meter.allocated();
        if (!meter.hasCounter()) {
            bytes = Math.max(bytes, permit.shape().price().allocation());
        }
        boolean asExpected = bytes <= CHEAP * heapMax && meter.tookNoDirectMemory();
        if (asExpected && slots.compareAndSet(permit.slot, permit, null)) {
            permit.shape().inFlight.decrementAndGet();
            allocated.add(bytes);
            return true;
        }
        return false;
    }

    /** Moves the permits out of their slots, for the sampler to follow. */
    void adoptInto(ArrayList<Permit> permits) {
        // No permit may be lost to an OutOfMemoryError between its slot and the list.
        permits.ensureCapacity(permits.size() + SLOTS);
        for (int slot = 0; slot < SLOTS; slot++) {
            Permit permit = slots.get(slot) == null ? null : slots.getAndSet(slot, null);
            if (permit != null) {
                permits.add(permit);
            }
        }
    }

    /** Returns what the requests that the sampler never saw have allocated since the previous call. */
    long takeAllocated() {
        long before = allocatedAtReading;
        allocatedAtReading = allocated.sum();
        return allocatedAtReading - before;
    }
}
