package dev.headroom.internal.sampler;

import dev.headroom.internal.admission.Route;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who has taken the memory, for the sentence that explains a state.
 *
 * @param resting the route that has left most behind, or nothing if none explains the growth
 * @param reserved the one whose requests have reserved most, if any has
 */
public record Culprits(@Nullable Part resting, @Nullable Part reserved) {

    static final Culprits NONE = new Culprits(null, null);

    /** The share of all growth that a route must account for, to explain it. */
    private static final double EXPLAINS = 0.25;

    static Culprits of(Traffic traffic, Leftover background, long max) {
        Map<Route, Double> retained = retained(traffic);
        double growth = background.lasting()
                + retained.values().stream().mapToDouble(Double::doubleValue).sum();
        Map<Route, Double> reserved = traffic.active().stream()
                .flatMap(profile -> profile.flights.stream())
                .collect(Collectors.groupingBy(
                        flight -> flight.ticket.shape().route(),
                        Collectors.summingDouble(flight -> flight.ticket.reserved())));
        return new Culprits(largest(retained, Math.max(Blame.SLIGHT * max, EXPLAINS * growth)), largest(reserved, 0));
    }

    /** Returns what each route has left behind. The shapes of one handler share a leftover. */
    static Map<Route, Double> retained(Traffic traffic) {
        return traffic.all()
                .map(profile -> Map.entry(profile.shape.route(), profile.leftover))
                .distinct()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey,
                        Collectors.summingDouble(entry -> entry.getValue().lasting())));
    }

    private static @Nullable Part largest(Map<Route, Double> bytes, double least) {
        return bytes.entrySet().stream()
                .filter(entry -> entry.getValue() > least)
                .max(Map.Entry.comparingByValue())
                .map(entry -> new Part(entry.getKey().name(), entry.getValue().longValue()))
                .orElse(null);
    }

    public record Part(String route, long bytes) {}
}
