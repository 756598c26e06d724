package dev.headroom.internal.cost;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that is learned about one shape, and the shape's requests in flight.
 *
 * <pre>cost = retention ratio × expected allocation</pre>
 *
 * A request that is outgrowing all before it is expected to double.
 */
public final class CostModel {

    /** A request outgrows its shape once it exceeds the largest so far by this factor. */
    private static final double OUTGROWING = 1.25;

    /** A size that is a guess must exceed that by this share of the heap too. */
    private static final double GUESS_TOLERANCE = 1 / 128.0;

    /** A measured cost that has kept its shape from running for this long is doubted, so that a request can test it. */
    private static final long MEASUREMENT_LIFE = Duration.ofMinutes(1).toNanos();

    private final List<TrackedWork> works = new ArrayList<>();
    private final RequestSize size = new RequestSize();
    private final RetentionRatio retention = new RetentionRatio();
    private final JointRatio joint = new JointRatio();
    private final SlowStartLimit slowStart = new SlowStartLimit();
    private final HeapGrowth growth = new HeapGrowth();
    private final LeakProbation probation = new LeakProbation();
    private final DirectCost direct = new DirectCost();
    private double allocatedAtFullCollection;
    private long roomAtLastStart;
    private long unusedFor;
    private long heapMax;

    public TrackedWork newWork(AllocationMeter meter, boolean job) {
        return new TrackedWork(meter, this, size.round(), job);
    }

    /** Learns from the work from now on. Its meter must be read at every reading until it has ended. */
    public void track(TrackedWork work) {
        works.add(work);
    }

    /** Learns from the requests, whose meters have just been read. */
    public void update(Tick tick) {
        heapMax = tick.heapMax();
        unusedFor = works.isEmpty() ? unusedFor + tick.elapsed() : 0;
        long started = works.stream().filter(TrackedWork::isNew).count();
        if (started > 0) {
            roomAtLastStart = tick.room();
        }
        works.forEach(work -> work.advance(tick));
        size.update(works, tick, retention.seenHeld());
        slowStart.update(works, this::isOutgrowing, tick);
        growth.advance(anyLargeAndOutgrowing(), tick.elapsed());
        direct.advance(tick, started);
    }

    /** Whether it is larger than any recent request of its shape and still growing, so that its size is unknown. */
    public boolean isOutgrowing(TrackedWork work) {
        if (work.ended() || work.hasStoppedGrowing() || work.resident() || retention.streaming()) {
            return false;
        }
        double tolerance = work.sizeGuessed() ? guessTolerance() : TrackedWork.TRIVIAL;
        return work.size() > OUTGROWING * size.largestEnded() + tolerance * heapMax;
    }

    private boolean anyLargeAndOutgrowing() {
        return works.stream()
                .anyMatch(work -> work.size() >= RetentionRatio.MEASURABLE * heapMax && isOutgrowing(work));
    }

    /** A first crowd shares its allocation, so each of its requests can seem small while together they fill the heap. */
    private double guessTolerance() {
        if (size.known()) {
            return GUESS_TOLERANCE;
        }
        return Math.min(GUESS_TOLERANCE, RetentionRatio.MEASURABLE / works.size());
    }

    /** @param contended whether requests of the shape wait */
    public Price price(boolean contended) {
        double expected = toReserve(size.expected());
        double largest = toReserve(size.largest());
        for (TrackedWork work : works) {
            if (isOutgrowing(work) && !size.isStraggler(work)) {
                double doubled = 2 * retention.held(work.size());
                largest = Math.max(largest, doubled);
                expected = Math.max(expected, doubled / works.size());
            }
        }
        return new Price(
                (long) expected,
                (long) largest,
                (long) size.mean(),
                (long) retention.held(size.repeated()),
                (long) Math.min(expected, retention.held(size.withoutOutlier())),
                (long) measuredCost(),
                probation.phase(),
                Math.max(slowStart.limit(contended), size.known() ? 1 : 0),
                size.duration(),
                growth.collectionDue() || worthMeasuring(),
                growth.filling(),
                direct.cost());
    }

    /** Returns what to reserve for a request that allocates so much. */
    private double toReserve(double allocation) {
        double held = retention.held(allocation);
        // A leak is shed by its cost, which the garbage of other shapes must not lower.
        boolean leaking = probation.phase() == LeakProbation.Phase.LEAKING;
        if (joint.value() < 1 && isSmall() && !leaking) {
            return Math.min(held, joint.value() * allocation);
        }
        return held;
    }

    /** Whether its requests in flight allocate too little for a collection to measure them alone. */
    boolean isSmall() {
        return Math.max(1, works.size()) * size.largest() < RetentionRatio.MEASURABLE * heapMax;
    }

    /** What has run in some room can run in it again, whatever it is thought to hold. */
    private double measuredCost() {
        if (!retention.seenHeld() || unusedFor >= MEASUREMENT_LIFE) {
            return 0;
        }
        return Math.min(retention.held(size.repeated()), roomAtLastStart);
    }

    /**
     * Returns what a request in flight should have reserved.
     *
     * @param cost that of its shape
     */
    public long reservation(TrackedWork work, long cost) {
        if (work.resident()) {
            return 0;
        }
        double held = toReserve(work.size());
        if (work.idle() && size.isOverdue(work)) {
            // It waits for something else, such as a slow supplier or a client, and has shown its size.
            return (long) held;
        }
        if (isOutgrowing(work)) {
            held += Math.min(held, 2 * RetentionRatio.MEASURABLE * heapMax);
        }
        return Math.max(cost, (long) held);
    }

    /** Returns what a request holds if a collection has measured its shape, and otherwise 0. */
    public long measuredHolding(TrackedWork work) {
        return retention.seenHeld() ? (long) work.held() : 0;
    }

    /** Each full collection is asked for at a larger size than the one before, so there are few. */
    private boolean worthMeasuring() {
        double allocated = allocatedBeforeCollection();
        return allocated >= Math.max(RetentionRatio.MEASURABLE * heapMax, 1.5 * allocatedAtFullCollection)
                && works.stream().anyMatch(this::isOutgrowing);
    }

    /** Lowers the retention ratio by what a collection found all work in flight to hold at most. */
    void heldAtMost(double found, boolean fullCollection) {
        double allocated = allocatedBeforeCollection();
        if (fullCollection) {
            allocatedAtFullCollection = allocated;
            growth.measure(found / Math.max(1, survivors().count()), heapMax);
        }
        if (allocated >= RetentionRatio.MEASURABLE / 2 * heapMax) {
            double largest =
                    survivors().mapToDouble(TrackedWork::allocatedBefore).max().orElse(0);
            retention.lower(found, allocated, largest, heapMax);
        }
    }

    /** Raises the retention ratio if a full collection found more than all work in flight was estimated to hold. */
    void heldAtLeast(double found, double estimated) {
        if (allocatedBeforeCollection() >= RetentionRatio.MEASURABLE * heapMax) {
            retention.raise(found, estimated);
        }
    }

    /**
     * Corrects the joint ratio by what a collection found all work in flight to hold at most.
     *
     * @param allocated what the requests of all small shapes had allocated
     */
    void heldJointlyAtMost(double found, double allocated) {
        if (allocatedBeforeCollection() > 0) {
            joint.measure(found, allocated, heapMax);
        }
    }

    double allocatedBeforeCollection() {
        return survivors().mapToDouble(TrackedWork::allocatedBefore).sum();
    }

    /** Returns the requests that were surely at work during a collection that this reading reports. */
    private Stream<TrackedWork> survivors() {
        return works.stream()
                .filter(work ->
                        !work.ended() && !work.resident() && !work.meter().finishing());
    }

    public void forgetEnded() {
        works.removeIf(TrackedWork::ended);
    }

    public LeakProbation probation() {
        return probation;
    }

    public List<TrackedWork> works() {
        return works;
    }

    RequestSize size() {
        return size;
    }

    RetentionRatio retention() {
        return retention;
    }

    DirectCost direct() {
        return direct;
    }
}
