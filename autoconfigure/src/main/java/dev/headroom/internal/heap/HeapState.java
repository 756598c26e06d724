package dev.headroom.internal.heap;

import dev.headroom.Priority;
import dev.headroom.Reason;
import java.util.List;

/**
 * What one reading means for admission.
 *
 * @param measured whether a full collection has run lately
 * @param shortage whether one has lately found more than half of the limit in use; see {@link Evidence}
 * @param softCacheSuspected whether soft references are still to be cleared before a request is refused
 * @param closed why all requests are refused, or {@link Reason#NONE}
 * @param closedToCritical whether that goes for critical requests too
 * @param levels those of the kinds of pressure beside the heap
 */
public record HeapState(
        HeapFigures figures,
        boolean measured,
        boolean shortage,
        boolean softCacheSuspected,
        Reason closed,
        boolean closedToCritical,
        List<Pressure.Level> levels) {

    public Bounds bounds() {
        return figures.bounds();
    }

    public boolean refuses(Priority priority) {
        return closed != Reason.NONE && (priority != Priority.CRITICAL || closedToCritical);
    }
}
