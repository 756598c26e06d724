package dev.headroom.internal.cost;

/**
 * The heap that small shapes hold together for each byte that they allocate. A collection says nothing about one of many
 * shapes that each make a little garbage, because all that it finds may be that one's. It does bound their sum.
 *
 * <p>Any one of them may hold more than this says. So the ratio applies to a shape only while it is small, which bounds
 * the error, and it rises as soon as a collection finds more.
 */
final class JointRatio {

    private final LastTwo bounds = new LastTwo();

    /**
     * @param found the most that all work in flight held
     * @param allocated what the requests in flight of all small shapes had allocated, this one's among them
     */
    void measure(double found, double allocated, long heapMax) {
        boolean measurable = allocated >= RetentionRatio.MEASURABLE * heapMax;
        bounds.add(measurable ? RetentionRatio.bound(found, allocated, heapMax) : 1);
    }

    /** Returns what the last two collections both allow. */
    double value() {
        return bounds.greater(1);
    }
}
