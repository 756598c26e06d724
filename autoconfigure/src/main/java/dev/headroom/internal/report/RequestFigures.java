package dev.headroom.internal.report;

import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.cost.AllocationMeter;
import dev.headroom.internal.cost.TrackedWork;
import dev.headroom.internal.limiter.Permit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What an operator sees of a request in flight. Only its sample holds what the client sent. */
public record RequestFigures(
        String route,
        long ageMillis,
        long cost,
        String thread,
        @Nullable Sample sample) {

    private static final int MOST = 10;

    public static List<RequestFigures> longestRunning(Map<Permit, TrackedWork> inFlight) {
        return inFlight.entrySet().stream()
                .filter(entry -> entry.getKey().reserved() > 0)
                .map(entry -> of(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingLong(RequestFigures::ageMillis).reversed())
                .limit(MOST)
                .toList();
    }

    private static RequestFigures of(Permit permit, TrackedWork work) {
        AllocationMeter meter = permit.meter();
        return new RequestFigures(
                permit.shape().route().name(),
                TimeUnit.NANOSECONDS.toMillis(work.age()),
                permit.reserved(),
                meter.onThread() ? meter.thread().getName() : "(async)",
                permit.origin().sample());
    }
}
