package dev.headroom.internal.sampler;

import java.util.List;

/**
 * How many requests of a shape may be in flight, whatever they are thought to cost. As in TCP's slow start, it widens
 * as requests are answered and narrows while it is not used, so a sudden crowd is always met by a few at a time.
 */
final class Window {
    /** Ordinary traffic may exceed what was answered by this factor, and by one more, without waiting. */
    private static final double SLACK = 1.25;

    /** The factor by which it widens for each round of answers while requests wait for it. */
    private static final double SLOW_START = 2;

    /** Its half-life in durations of a request. Quick requests lose little by waiting, so theirs is soon forgotten. */
    private static final double DURATIONS = 100;

    private double size = 1;
    private double least = 1;
    private long waitedFor;

    int size() {
        return (int) size;
    }

    void fade(long elapsed, double duration) {
        size = Math.max(least, size * Times.decay(elapsed, Math.max(Times.SECOND, DURATIONS * duration)));
    }

    /**
     * Widens it by the requests that have ended or are believed to be idle. One that was admitted as the nth vouches
     * for n, less the older ones that are still at work.
     *
     * @param flights oldest first
     * @param full whether requests wait for it
     */
    void answered(List<Flight> flights, boolean full) {
        int atWork = 0;
        for (Flight flight : flights) {
            if (flight.ended() || flight.quiet() >= Times.IDLE) {
                int vouched = flight.ticket.place() - atWork;
                size = Math.max(size, Math.max(SLACK * vouched + 1, full ? SLOW_START * vouched : 0));
                least = SLACK + 1;
            } else {
                atWork++;
            }
        }
    }

    /**
     * Once requests have waited for a while in which none outgrew its shape, it widens without waiting for answers.
     *
     * @param step the time since the previous reading if that still holds, or else -1
     * @param round the time in which a request shows its size
     */
    void waited(long step, boolean full, double round) {
        waitedFor = step < 0 ? 0 : waitedFor + step;
        if (full && waitedFor >= Times.IDLE) {
            size *= Math.pow(SLOW_START, step / round);
        }
    }
}
