package dev.headroom.internal.cost;

import dev.headroom.internal.reading.GcEvent;
import java.util.List;
import java.util.stream.Stream;

/** All work that one reading sees, whatever its shape. That includes the work that has ended since the previous one. */
public record WorkInFlight(List<CostModel> models) {

    public Stream<TrackedWork> works() {
        return models.stream().flatMap(model -> model.works().stream());
    }

    /** Returns the most that it can hold. */
    public double mostHeld() {
        return RetentionRatio.HIGHEST
                * works().filter(work -> !work.resident())
                        .mapToDouble(TrackedWork::allocated)
                        .sum();
    }

    public double held() {
        return works().mapToDouble(TrackedWork::held).sum();
    }

    /** Returns what it holds without what the work that has just ended is assumed to leave behind. */
    public double heldForNow() {
        return works().mapToDouble(work -> work.held() - work.leftBehind()).sum();
    }

    /** Returns the same as of the previous reading, which it surely held during a collection that this one reports. */
    public double heldBeforeForNow() {
        return works().mapToDouble(work -> Math.max(0, work.heldBefore() - work.leftBehind()))
                .sum();
    }

    /**
     * Corrects the retention ratios by a collection.
     *
     * @param restingFloor the least that can have rested in the heap
     */
    public void measure(GcEvent gc, double restingFloor) {
        double found = gc.usedAfter() - restingFloor;
        models.forEach(model -> model.heldAtMost(found, gc.full()));
        List<CostModel> small = models.stream().filter(CostModel::isSmall).toList();
        double allocated =
                small.stream().mapToDouble(CostModel::allocatedBeforeCollection).sum();
        small.forEach(model -> model.heldJointlyAtMost(found, allocated));
        if (gc.full()) {
            double estimated = held();
            models.forEach(model -> model.heldAtLeast(gc.live() - restingFloor, estimated));
        }
    }
}
