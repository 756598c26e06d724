package dev.headroom.internal.cost;

/** For how long a request or a thread has allocated next to nothing. */
final class IdleTime {

    private double allocatedWhenLastBusy;
    private long nanos;

    /** @param allocated all that it has allocated so far */
    void advance(double allocated, Tick tick) {
        if (allocated - allocatedWhenLastBusy >= TrackedWork.TRIVIAL * tick.heapMax()) {
            restart(allocated);
        } else {
            nanos += tick.running();
        }
    }

    /** Notes that it is busy now, however little it has allocated. */
    void restart(double allocated) {
        allocatedWhenLastBusy = allocated;
        nanos = 0;
    }

    long nanos() {
        return nanos;
    }
}
