package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Reason;
import dev.headroom.internal.heap.Pressure;
import dev.headroom.internal.limiter.Shortfall;
import dev.headroom.internal.reading.SystemMemory;
import java.util.Objects;

/** Words the figures behind a state. Where they seem to contradict it, as an estimate may, it says why they do not. */
final class Causes {

    private static final long MB = 1 << 20;

    private Causes() {}

    static String of(Snapshot snapshot) {
        return switch (snapshot.state()) {
            case ADMITTING -> ofAdmitting(snapshot.heap());
            case LIMITING -> ofLimiting(snapshot);
            case REFUSING -> ofRefusing(snapshot);
        };
    }

    private static String ofAdmitting(MemoryStatus heap) {
        if (!heap.over()) {
            return resting("the heap", heap);
        }
        return "up to " + megabytes(heap.resting()) + " rests in the heap, but that may be garbage, and no full"
                + " collection has found it over the limit of "
                + megabytes(heap.bounds().restingLimit());
    }

    private static String ofLimiting(Snapshot snapshot) {
        Reason reason = snapshot.reason();
        MemoryStatus memory = reason == Reason.DIRECT
                ? Objects.requireNonNullElse(snapshot.direct(), snapshot.heap())
                : snapshot.heap();
        Shortfall shortfall = snapshot.limiting().shortfall();
        if (reason == Reason.HEAP || reason == Reason.POOL) {
            return resting(where(reason), memory)
                    + (shortfall == null ? "" : ". That leaves too little for " + shortfall.route() + needs(shortfall));
        }
        if (shortfall == null) {
            return megabytes(memory.resting()) + " rests and " + megabytes(memory.reserved()) + " is reserved in "
                    + where(reason) + ", and the limit is "
                    + megabytes(memory.bounds().limit());
        }
        // Only the figures of that moment go together. What is reserved may have changed since.
        boolean fitsBare = shortfall.cost() <= shortfall.room();
        return shortfall.route() + " needs " + size(shortfall.cost()) + (fitsBare ? " plus a safety margin" : "")
                + ", and " + where(reason) + " had room for " + (fitsBare ? "only " : "") + size(shortfall.room())
                + " under its limit of " + megabytes(memory.bounds().limit());
    }

    private static String needs(Shortfall shortfall) {
        return shortfall.cost() == 0 ? "" : ", which needs " + size(shortfall.cost());
    }

    private static String ofRefusing(Snapshot snapshot) {
        Reason reason = snapshot.reason();
        if (reason == Reason.DRILL) {
            return "the mode is drill";
        }
        MemoryStatus heap = snapshot.heap();
        Pressure.Level level = snapshot.level(reason).orElse(null);
        if (level == null || heap.over()) {
            return resting(where(reason), heap)
                    + (heap.over() ? "" : ", which it was over at the last full collection");
        }
        return level(level, snapshot) + (level.value() > level.limit() ? "" : ", which it was over a moment ago");
    }

    private static String where(Reason reason) {
        return switch (reason) {
            case POOL -> "the long-lived pool";
            case DIRECT -> "direct memory";
            case CONTAINER -> "the part of the heap that fits in the container";
            case NONE, HEAP, RESERVATION, THRASHING, DRILL -> "the heap";
        };
    }

    private static String resting(String where, MemoryStatus memory) {
        return megabytes(memory.resting()) + " rests in " + where + ", and the limit is "
                + megabytes(memory.bounds().restingLimit());
    }

    private static String level(Pressure.Level level, Snapshot snapshot) {
        if (level.reason() == Reason.THRASHING) {
            return "collections that free little take " + level.value() + "% of the time, and the limit is "
                    + level.limit() + "%";
        }
        SystemMemory system = snapshot.reading().system();
        return megabytes(level.value()) + " of the " + (system != null && system.container() ? "container" : "host")
                + " is in use, and the limit is " + megabytes(level.limit());
    }

    private static String size(long bytes) {
        return bytes == 0 || bytes >= MB ? megabytes(bytes) : (bytes + 1023) / 1024 + " KB";
    }
}
