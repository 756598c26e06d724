package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;

/**
 * The sampler's latest word to the request path.
 *
 * @param shut why requests are refused whatever they cost, or none
 * @param shutToCritical whether that goes for critical requests too
 * @param learning whether a collection may still lower an estimate, so that waiting beats refusing
 * @param seats how many requests may wait without taking the threads that others need
 * @param blind whether there is no reading to judge by, so that all is admitted
 */
record Gate(
        Mode mode,
        Reason shut,
        boolean shutToCritical,
        boolean learning,
        long maxWait,
        int seats,
        boolean blind,
        long time) {

    static Gate blind(Mode mode) {
        return new Gate(mode, Reason.NONE, false, false, 0, 0, true, 0);
    }

    boolean refuses(Priority priority) {
        return shut != Reason.NONE && (priority != Priority.CRITICAL || shutToCritical);
    }
}
