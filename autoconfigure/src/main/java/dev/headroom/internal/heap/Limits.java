package dev.headroom.internal.heap;

import dev.headroom.internal.reading.GcEvent;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings that admission works by.
 *
 * @param poolThreshold absent for the default, which is a share of the heap
 * @param containerMinFree absent for the default, which applies to a container and not to a host
 * @param off the kinds of pressure that are switched off
 * @param maxWait absent for the default, which is 30 s, and less in a shortage
 * @param askForCollections whether the guard may ask for collections
 */
public record Limits(
        Mode mode,
        Amount heapMinFree,
        @Nullable Amount poolThreshold,
        Amount directMinFree,
        @Nullable Amount containerMinFree,
        Set<Kind> off,
        @Nullable Duration maxWait,
        boolean askForCollections) {

    /** Whether it may ask now. Observing never pauses the JVM. */
    public boolean mayCollect() {
        return askForCollections && mode != Mode.OBSERVE;
    }

    /** Whether a collection counts as a measurement. Where no full one may be asked for, any collection must do. */
    public boolean believes(GcEvent gc) {
        return gc.full() || gc.happened() && !mayCollect();
    }

    public Limits observing() {
        return new Limits(
                Mode.OBSERVE,
                heapMinFree,
                poolThreshold,
                directMinFree,
                containerMinFree,
                off,
                maxWait,
                askForCollections);
    }

    public boolean watches(Kind kind) {
        return !off.contains(kind);
    }
}
