package dev.headroom.internal.report;

import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who has taken the memory, for the sentence that explains a state.
 *
 * @param resting the route that has left most behind, or null if none explains the growth
 * @param reserved the route whose requests have reserved most, if any has
 * @param hints where else to look if no route explains the growth
 */
public record Suspects(@Nullable Share resting, @Nullable Share reserved, List<BacklogHint> hints) {

    public static final Suspects NONE = new Suspects(null, null, List.of());

    /** A route explains the growth if it accounts for this share of it. */
    private static final double EXPLAINS = 0.25;

    /** Less than this share of the heap is within the error of collections. */
    private static final double NOISE = 1 / 32.0;

    /** Less than this explains no shortage, and would be shown as 0 MB. */
    private static final long LEAST_RESERVED = 1 << 20;

    public record Share(String route, long bytes) {}

    public static Suspects of(LeakSuspects leaks, Collection<Permit> inFlight, long heapMax, List<BacklogHint> hints) {
        Map<Route, Long> retained = leaks.routes().stream().collect(Collectors.toMap(route -> route, leaks::retained));
        Map<Route, Long> reserved = inFlight.stream()
                .collect(Collectors.groupingBy(
                        permit -> permit.shape().route(), Collectors.summingLong(Permit::reserved)));
        return new Suspects(
                largest(retained, Math.max(NOISE * heapMax, EXPLAINS * leaks.total())),
                largest(reserved, LEAST_RESERVED),
                hints);
    }

    private static @Nullable Share largest(Map<Route, Long> bytes, double least) {
        return bytes.entrySet().stream()
                .filter(entry -> entry.getValue() > least)
                .max(Map.Entry.comparingByValue())
                .map(entry -> new Share(entry.getKey().name(), entry.getValue()))
                .orElse(null);
    }
}
