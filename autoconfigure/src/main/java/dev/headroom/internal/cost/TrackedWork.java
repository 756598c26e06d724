package dev.headroom.internal.cost;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One unit of work in flight as the readings have seen it: what it has allocated, and when it last did. */
public final class TrackedWork {

    /** Work that has allocated next to nothing for this long is idle. */
    static final long IDLE_AFTER = Duration.ofMillis(200).toNanos();

    /** Allocating less than this share of the heap is next to nothing. */
    static final double TRIVIAL = 1 / 1024.0;

    /**
     * What work holds after this long counts as resting memory. It is not about to be released, and a loop that has
     * allocated without end could otherwise be taken to hold all that grows beside it.
     */
    private static final long RESIDENT_AFTER = Duration.ofMinutes(1).toNanos();

    private final AllocationMeter meter;
    private final CostModel model;
    private final long firstRound;
    private final boolean job;
    private final IdleTime idleTime = new IdleTime();
    private double counted;
    private double shared;
    private double sharedAsMainCause;
    private double allocatedBefore;
    private double direct;
    private long requested;
    private long age;
    private int readings;
    private boolean ended;
    private boolean paused;
    private boolean detached;
    private boolean allocatesElsewhere;
    private double latestAllocation;

    /** For how many nanoseconds it has been allocating since it last {@link #hasStoppedGrowing() stopped growing}. */
    private long growthTime;

    /** Null until it has run for {@link #RESIDENT_AFTER}. */
    private @Nullable Residence residence;

    TrackedWork(AllocationMeter meter, CostModel model, long firstRound, boolean job) {
        this.meter = meter;
        this.model = model;
        this.firstRound = firstRound;
        this.job = job;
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
        latestAllocation = added;
        allocatesElsewhere = !resident() && meter.mayMissAllocation(ended || paused || added > 0);
        return added;
    }

    /** Notes that it goes on unseen, as behind a WebSocket. */
    public void markDetached() {
        detached = true;
    }

    /** Whether it goes on unseen and is young, so that it is about to get its buffers or to begin what it accepted. */
    boolean justDetached() {
        return detached && age < IDLE_AFTER;
    }

    void advance(Tick tick) {
        if (isNew()) {
            return;
        }
        age += tick.elapsed();
        if (paused) {
            idleTime.restart(allocated());
        } else {
            idleTime.advance(allocated(), tick);
        }
        if (hasStoppedGrowing()) {
            growthTime = 0;
        } else if (!idle()) {
            growthTime += tick.running();
        }
    }

    /** Makes it resident if it has run for long enough, and returns what thereby comes to rest. */
    public double settle(double resting) {
        if (resident() || ended || age < RESIDENT_AFTER) {
            return 0;
        }
        double held = held();
        residence = new Residence(size(), resting);
        return held;
    }

    /** Whether it has run for so long that what it holds counts as resting memory. */
    public boolean resident() {
        return residence != null;
    }

    /** Returns what it has allocated since the previous reading, if it is resident. That counts as no work's. */
    public double residentAllocation() {
        return resident() ? latestAllocation : 0;
    }

    /** Returns the most of resting memory that may be its own. That is what has come to rest since it became resident. */
    public double mayHoldOfResting(double resting) {
        if (residence == null) {
            return 0;
        }
        double growth = Math.max(0, resting - residence.restingBefore());
        return meter.hasCounter() ? Math.min(allocated(), growth) : growth;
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

    /** Returns what it has allocated together with what it has asked for at a checkpoint, up to its becoming resident. */
    double size() {
        return residence != null ? residence.size() : allocated() + requested;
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
        return resident() ? 0 : model.retention().held(allocated());
    }

    double heldBefore() {
        return resident() ? 0 : model.retention().held(allocatedBefore);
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
        return idleTime.nanos();
    }

    public boolean idle() {
        return idleFor() >= IDLE_AFTER;
    }

    /**
     * Whether it has been idle for half as long as it grew. A shorter stall says nothing of its size, since long work is often
     * held up by a disk, a query or a busy processor. Work whose size is a guess need only be idle once its shape has a known
     * size, because counting as growing would then draw further shares to it, and so keep it growing.
     */
    boolean hasStoppedGrowing() {
        boolean wouldDrawShares = sizeGuessed() && model.size().known();
        return idle() && (wouldDrawShares || idleFor() >= growthTime / 2);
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

    boolean isJob() {
        return job;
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

    private record Residence(double size, double restingBefore) {}
}
