package dev.headroom.autoconfigure;

import dev.headroom.internal.limiter.Limiter;
import dev.headroom.internal.settings.DeclaredCost;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers the costs that settings and annotations declare, for one check once the application's beans are in the heap. */
final class DeclaredCosts {

    private final Set<DeclaredCost> costs = new LinkedHashSet<>();

    synchronized void add(DeclaredCost cost) {
        costs.add(cost);
    }

    synchronized List<String> warnings(Limiter limiter) {
        return costs.stream().flatMap(cost -> cost.warning(limiter).stream()).toList();
    }
}
