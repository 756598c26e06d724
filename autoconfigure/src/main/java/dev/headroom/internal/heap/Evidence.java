package dev.headroom.internal.heap;

/**
 * What lets Headroom refuse a request: a recent full collection that found more than half of the limit in use. While
 * live data stays under that, a forecast can make a request wait, but cannot have it refused.
 */
public final class Evidence {

    private long sinceMeasured = Long.MAX_VALUE / 2;
    private long sinceShortage = Long.MAX_VALUE / 2;

    public void advance(long elapsed) {
        sinceMeasured += elapsed;
        sinceShortage += elapsed;
    }

    /** @param live what a full collection found to be live */
    public void measured(long live, Bounds bounds) {
        sinceMeasured = 0;
        if (live > bounds.shortageLevel()) {
            sinceShortage = 0;
        }
    }

    /** Whether there has been a full collection within so many nanoseconds. */
    public boolean measuredWithin(long nanos) {
        return sinceMeasured < nanos;
    }

    /** Whether one of those found more than half of the limit in use. */
    public boolean shortageWithin(long nanos) {
        return sinceShortage < nanos;
    }
}
