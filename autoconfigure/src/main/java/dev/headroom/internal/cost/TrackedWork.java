package dev.headroom.internal.cost;

import java.time.Duration;

/** One unit of work in flight as the readings have seen it: what it has allocated, and when it last did. */
public final class TrackedWork {

    /** Work that has allocated next to nothing for this long is idle. A busy thread is seldom held up for longer. */
    static final long IDLE_AFTER = Duration.ofMillis(200).toNanos();

    /** Allocating less than this share of the heap is next to nothing. */
    static final double TRIVIAL = 1 / 1024.0;

    private final AllocationMeter meter;
    private final CostModel model;
    private final long firstRound;
    private double counted;
    private double shared;
    private double sharedAsMainCause;
    private double allocatedBefore;
    private double allocatedWhenLastBusy;
    private double direct;
    private long requested;
    private long age;
    private long idleFor;
    private int readings;
    private boolean ended;
    private boolean paused;
    private boolean allocatesElsewhere;

    TrackedWork(AllocationMeter meter, CostModel model, long firstRound) {
        this.meter = meter;
        this.model = model;
        this.firstRound = firstRound;
    }

    /**
     * Reads its meter.
     *
     * @param paused whether it waits at a checkpoint
     * @param requested the size of the array that it waits there to allocate, or was stopped from allocating
     * @return what its own thread has allocated since the previous reading
     */
    public double read(boolean ended, boolean paused, long requested) {
        this.ended = ended;
        this.paused = paused;
        this.requested = requested;
        readings++;
        allocatedBefore = allocated();
        double added = Math.max(0, meter.allocated() - counted);
        counted += added;
        allocatesElsewhere = meter.mayMissAllocation(ended || paused || added > 0);
        return added;
    }

    void advance(Tick tick) {
        if (isNew()) {
            return;
        }
        age += tick.elapsed();
        if (paused || allocated() - allocatedWhenLastBusy >= TRIVIAL * tick.heapMax()) {
            allocatedWhenLastBusy = allocated();
            idleFor = 0;
        } else {
            idleFor += tick.running();
        }
    }

    /** @param mainCause whether its shape got most of what was shared out */
    void addShared(double bytes, boolean mainCause) {
        shared += bytes;
        sharedAsMainCause += mainCause ? bytes : 0;
    }

    /** Notes that it cannot still hold more direct memory than is in use. */
    void capDirect(double used) {
        direct = Math.min(direct, used);
    }

    void addDirect(double bytes) {
        direct += bytes;
    }

    public double allocated() {
        return counted + shared;
    }

    /** Returns what it had allocated at the previous reading, and so before any collection that this one reports. */
    double allocatedBefore() {
        return allocatedBefore;
    }

    /** Returns what it has allocated together with what it has asked for at a checkpoint. */
    double size() {
        return allocated() + requested;
    }

    /** Returns what it has allocated, without the shares that it may have got only by running beside their cause. */
    public double surelyAllocated() {
        return meter.hasCounter() ? counted : counted + sharedAsMainCause;
    }

    /** Whether most of its size is a share of what no counter shows. */
    boolean sizeGuessed() {
        return shared > counted;
    }

    /** Returns the heap that it is estimated to hold now. */
    public double held() {
        return model.retention().held(allocated());
    }

    double heldBefore() {
        return model.retention().held(allocatedBefore);
    }

    /** Returns what it is assumed to have left in the heap, once it has ended. */
    public double leftBehind() {
        return ended ? model.probation().shareLeft() * held() : 0;
    }

    public double direct() {
        return direct;
    }

    public long age() {
        return age;
    }

    public long idleFor() {
        return idleFor;
    }

    public boolean idle() {
        return idleFor >= IDLE_AFTER;
    }

    /** Whether this reading is the first to see it. */
    public boolean isNew() {
        return readings == 1;
    }

    public boolean ended() {
        return ended;
    }

    /** Whether it may cause allocation that its own counter misses: it has no counter, or waits for another thread. */
    boolean allocatesElsewhere() {
        return allocatesElsewhere;
    }

    long firstRound() {
        return firstRound;
    }

    AllocationMeter meter() {
        return meter;
    }

    public CostModel model() {
        return model;
    }
}
