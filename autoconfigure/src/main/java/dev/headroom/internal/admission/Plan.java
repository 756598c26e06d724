package dev.headroom.internal.admission;

import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.limit.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the request path knows: the sampler's latest word.
 *
 * @param shut why requests are refused whatever they cost, or none
 * @param shutToCritical whether that goes for critical requests too
 * @param heap absent while there is no reading to judge by, so that all is admitted
 * @param direct absent while direct buffers are not watched
 * @param checking whether a collection may soon find more room, so that waiting beats refusing
 * @param seats how many requests may wait without taking the threads that others need
 * @param patience how long a request waits whose shape has no terms yet
 * @param terms by the slot of their shape
 */
public record Plan(
        Mode mode,
        Reason shut,
        boolean shutToCritical,
        @Nullable Room heap,
        @Nullable Room direct,
        boolean checking,
        int seats,
        long patience,
        List<Terms> terms,
        long time) {

    public static Plan blind(Mode mode) {
        return new Plan(mode, Reason.NONE, false, null, null, false, 0, 0, List.of(), 0);
    }

    /** Returns the terms of a shape. Its slot may still hold those of the shape that it replaced. */
    public Terms of(Shape shape) {
        Terms known = shape.slot() < terms.size() ? terms.get(shape.slot()) : null;
        return known != null && known.shape() == shape ? known : Terms.unknown(shape, patience);
    }

    boolean refuses(Priority priority) {
        return shut != Reason.NONE && (priority != Priority.CRITICAL || shutToCritical);
    }
}
