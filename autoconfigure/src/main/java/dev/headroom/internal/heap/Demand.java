package dev.headroom.internal.heap;

/**
 * What the requests that were kept out since the previous reading need of a collection.
 *
 * @param longestWait the nanoseconds for which a request has waited that a collection could let in
 * @param refusing whether a request was refused for want of heap, or would be if soft references had been cleared
 * @param direct whether a request was kept out for want of direct memory, which dead buffers may take
 */
public record Demand(long longestWait, boolean refusing, boolean direct) {

    public static final Demand NONE = new Demand(0, false, false);

    public Demand withWait(long waited, boolean refused) {
        return new Demand(Math.max(longestWait, waited), refusing || refused, direct);
    }

    public Demand withDirect() {
        return new Demand(longestWait, refusing, true);
    }
}
