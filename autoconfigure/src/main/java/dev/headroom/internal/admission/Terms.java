package dev.headroom.internal.admission;

/**
 * On what terms the requests of one shape are admitted.
 *
 * @param window how many may be in flight
 * @param patience for how many nanoseconds one waits
 * @param young whether their queue is so new that those who wait for evidence may do so beyond the seats
 * @param cold whether none has ended yet, so that each keeps its place in the window until the sampler has seen it end
 */
public record Terms(Shape shape, Charge heap, Charge direct, int window, long patience, boolean young, boolean cold) {

    static Terms unknown(Shape shape, long patience) {
        boolean learned = shape.route().learned();
        return new Terms(
                shape,
                new Charge(shape.prior(), learned ? 1 : 0, shape.suspect, false, shape.prior(), learned),
                Charge.NONE,
                learned ? 1 : Integer.MAX_VALUE,
                patience,
                learned,
                learned);
    }

    /**
     * What a request reserves of one kind of memory.
     *
     * @param left the share of the cost that stays reserved after its end, until a reading has counted it as resting
     * @param culprit whether the shape is what fills this memory, so that it is refused before the others
     * @param lingers whether its memory outlasts its release, as a socket's does, so that it must fit as resting
     * @param large what one of its larger requests holds, for which a crowd keeps room spare
     * @param fitsAlone whether the cost is too doubtful to refuse the only request of its shape, which then takes the room
     */
    public record Charge(long cost, double left, boolean culprit, boolean lingers, long large, boolean fitsAlone) {
        public static final Charge NONE = new Charge(0, 0, false, false, 0, false);
    }
}
