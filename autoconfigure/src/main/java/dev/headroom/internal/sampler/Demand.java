package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Obstacle;
import dev.headroom.internal.admission.Ticket;

/** What has kept the requests of one shape out since the previous reading. */
final class Demand {
    private int waiting;
    private long longestWait;
    private boolean window;
    private boolean heap;
    private boolean direct;
    private boolean hopeless;

    void clear() {
        waiting = 0;
        longestWait = 0;
        window = false;
        heap = false;
        direct = false;
        hopeless = false;
    }

    /** Notes a ticket that waits, or has just been decided. */
    void add(Ticket ticket, long waited) {
        Obstacle obstacle = ticket.obstacle();
        window |= obstacle == Obstacle.WINDOW;
        if (!ticket.granted()) {
            boolean forHeap = obstacle == Obstacle.RESERVED || obstacle == Obstacle.RESTING;
            heap |= forHeap;
            direct |= obstacle == Obstacle.DIRECT;
            hopeless |= obstacle == Obstacle.RESTING || forHeap && ticket.decided();
            waiting += ticket.decided() ? 0 : 1;
            longestWait = Math.max(longestWait, waited);
        }
    }

    int waiting() {
        return waiting;
    }

    long longestWait() {
        return longestWait;
    }

    boolean forWindow() {
        return window;
    }

    boolean forHeap() {
        return heap;
    }

    boolean forDirect() {
        return direct;
    }

    /** Whether one was refused for want of heap, or will be unless a collection finds some. */
    boolean hopeless() {
        return hopeless;
    }
}
