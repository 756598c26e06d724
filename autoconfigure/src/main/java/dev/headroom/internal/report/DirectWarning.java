package dev.headroom.internal.report;

import static dev.headroom.internal.Words.megabytes;

import dev.headroom.Reason;
import java.time.Duration;

/**
 * Tells when direct buffers are close enough to their limit for a warning. Dead buffers count as used until a collection
 * has found them, so a high level must outlast one.
 */
final class DirectWarning {

    /** The share of the limit from which it warns. */
    private static final double HIGH = 0.75;

    /** The share of the cap under which the warning is withdrawn. It is low, so that the warning is not repeated. */
    private static final double CLEAR = 0.1;

    /** A thread of the JVM's frees dead buffers within this time of the collection. */
    private static final long CLEANING = Duration.ofSeconds(1).toNanos();

    private Phase phase = Phase.LOW;
    private long since;

    /** Returns whether the warning stands. */
    boolean update(Snapshot snapshot) {
        MemoryStatus buffers = snapshot.direct();
        if (buffers == null || buffers.usage().used() < CLEAR * buffers.usage().max()) {
            phase = Phase.LOW;
        } else if (snapshot.reason() == Reason.DIRECT) {
            phase = Phase.WARNED;
        } else if (phase != Phase.WARNED) {
            follow(
                    buffers,
                    snapshot.reading().time(),
                    snapshot.latestCollection().time());
        }
        return phase == Phase.WARNED;
    }

    private void follow(MemoryStatus buffers, long now, long collectedAt) {
        if (buffers.usage().used() < HIGH * buffers.bounds().limit()) {
            phase = Phase.LOW;
        } else if (phase == Phase.LOW) {
            phase = Phase.HIGH;
            since = now;
        } else if (phase == Phase.HIGH && collectedAt - since > 0) {
            phase = Phase.COLLECTED;
            since = now;
        } else if (phase == Phase.COLLECTED && now - since >= CLEANING) {
            phase = Phase.WARNED;
        }
    }

    static String text(MemoryStatus buffers) {
        return "Direct buffers have come near their cap of "
                + megabytes(buffers.usage().max())
                + ", and requests that take them are refused from "
                + megabytes(buffers.bounds().limit())
                + ". Raise -XX:MaxDirectMemorySize. Or set -Djdk.nio.maxCachedBufferSize=262144, without which each"
                + " thread keeps a buffer as large as its largest transfer.";
    }

    private enum Phase {
        LOW,
        HIGH,
        COLLECTED,
        WARNED
    }
}
