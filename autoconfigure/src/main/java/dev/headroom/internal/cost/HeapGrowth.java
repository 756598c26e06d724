package dev.headroom.internal.cost;

import java.time.Duration;

/**
 * Whether the heap is filling under requests whose size is still unknown. An export that builds a document can hold as little
 * after a few seconds as a download that streams, above all while classes load and the processors are busy. The difference is
 * that each full collection finds more of the export.
 */
final class HeapGrowth {

    /** The heap counts as filling for this long after the first collection, and after each that finds more than all before it. */
    private static final long FILLING_FOR = Duration.ofSeconds(5).toNanos();

    /** A further collection is due after this long, so that its result is there before that time is up. */
    private static final long MEASURE_AFTER = Duration.ofSeconds(4).toNanos();

    private double mostFound = Double.NEGATIVE_INFINITY;
    private long sinceRise = FILLING_FOR;
    private boolean growing;
    private boolean measuredLate;

    /** @param growing whether a request is still outgrowing its shape, and is large enough to be measured */
    void advance(boolean growing, long elapsed) {
        this.growing = growing;
        sinceRise += elapsed;
        if (!growing) {
            mostFound = Double.NEGATIVE_INFINITY;
            sinceRise = FILLING_FOR;
        }
    }

    /** @param found what a full collection found above resting memory for each request, so that admitting another is no rise */
    void measure(double found, long heapMax) {
        if (growing && found > mostFound + RetentionRatio.NOISE * heapMax) {
            mostFound = found;
            sinceRise = 0;
        }
        measuredLate = sinceRise >= MEASURE_AFTER;
    }

    boolean filling() {
        return sinceRise < FILLING_FOR;
    }

    boolean collectionDue() {
        return filling() && sinceRise >= MEASURE_AFTER && !measuredLate;
    }
}
