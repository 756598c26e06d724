package dev.headroom;

/** The answer to {@link Headroom#tryReserve(long)}. Check {@link #granted()} before doing the work. */
public interface Reservation extends AutoCloseable {

    /** Returns whether the memory was reserved. The answer does not change on {@link #close()}. */
    boolean granted();

    /** Releases the memory. Any thread may call it. It does nothing a second time, or if nothing was granted. */
    @Override
    void close();
}
