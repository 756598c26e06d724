package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Ticket;
import dev.headroom.internal.checkpoint.Run;

/** An admitted request as the readings have seen it: what it has allocated, and since when it has not. */
final class Flight {
    /** A body up to this size arrives with the headers. */
    private static final long UPLOAD = 64 * 1024;

    /** The share of the heap that a request must allocate to count as growing. */
    private static final double GROWTH = 1 / 1024.0;

    final Ticket ticket;
    final Footprint footprint = new Footprint();

    private double own;
    private double shared;
    private double pooled;
    private double before;
    private double earlier;
    private double mark;
    private double growth;
    private double direct;
    private double sampled;
    private long age;
    private long quiet;
    private long pause;
    private int readings;
    private boolean ended;
    private boolean letGo;
    private boolean offThread;

    Flight(Ticket ticket) {
        this.ticket = ticket;
    }

    /** Reads its thread's counter, and returns what that has added. */
    double read() {
        earlier = before;
        before = allocated();
        ended = ticket.released();
        readings++;
        double added = Math.max(0, ticket.allocated() - own);
        own += added;
        offThread = !ticket.counted()
                || !ended
                        && !isNew()
                        && added == 0
                        && !footprint.paused()
                        && ticket.thread().getState() != Thread.State.RUNNABLE;
        return added;
    }

    /**
     * Adds its part of what no thread's counter explains.
     *
     * @param among how many such parts there are
     */
    void share(double bytes, double among) {
        shared += bytes;
        pooled += bytes * (among - 1);
    }

    /** Returns of how many requests its size is the mean. */
    double pooled() {
        return 1 + pooled / Math.max(1, allocated());
    }

    void shareDirect(double bytes) {
        direct += bytes;
    }

    /**
     * @param step the time since the previous reading, less any in which the JVM stood still
     * @param max the size of the heap
     */
    void advance(long elapsed, long step, long max) {
        growth = GROWTH * max;
        age += isNew() ? 0 : elapsed;
        Run run = ticket.run();
        footprint.see(run == null ? Run.RUNNING : run.wanted(), step);
        if (allocated() - mark >= growth) {
            // A little more is as likely a share of what another request has caused.
            pause = allocated() - mark >= mark / 2 ? Math.max(pause, quiet) : pause;
            mark = allocated();
            quiet = 0;
        } else if (!isNew()) {
            quiet = footprint.paused() ? 0 : quiet + step;
        }
    }

    double allocated() {
        return own + shared;
    }

    /** Returns the same with what it waits at a checkpoint to allocate, or was stopped from. */
    double demanded() {
        return allocated() + footprint.wish();
    }

    /** Whether it has grown past a size. */
    boolean exceeds(double size) {
        return demanded() > size + growth;
    }

    /** Returns what it had allocated at the previous reading. */
    double before() {
        return before;
    }

    /**
     * Returns what it had surely allocated before a collection that this reading reports. The previous reading will not
     * do, since the collection may have interrupted it.
     */
    double earlier() {
        return earlier;
    }

    /** Returns what it has allocated, as a sample of its shape's size. */
    double sample() {
        return sampled = Math.max(1, demanded());
    }

    /** Returns the sample that it has given, or 0. */
    double sampled() {
        return sampled;
    }

    double direct() {
        return direct;
    }

    long age() {
        return age;
    }

    /** Returns for how long it has not grown. */
    long quiet() {
        return quiet;
    }

    /** Returns the longest that it was quiet before it grew by half. */
    long pause() {
        return pause;
    }

    /** Releases its ticket, though the request has not ended. */
    void release() {
        letGo = !ticket.released();
        ticket.close();
    }

    boolean stopped() {
        Run run = ticket.run();
        return run != null && run.stopped();
    }

    boolean letGo() {
        return letGo;
    }

    boolean isNew() {
        return readings == 1;
    }

    boolean ended() {
        return ended;
    }

    /** Whether it waits for a client, which may never send its body, or is detached, and may have nothing left to do. */
    boolean mayNeverStart() {
        return ticket.detached() || ticket.bodyLength() < 0 || ticket.bodyLength() > UPLOAD;
    }

    /** Whether what it causes may be allocated on other threads: it has no counter, has left its thread, or waits. */
    boolean offThread() {
        return offThread;
    }
}
