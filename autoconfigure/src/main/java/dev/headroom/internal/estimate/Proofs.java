package dev.headroom.internal.estimate;

import java.util.HashMap;
import java.util.Map;

/**
 * What collections have proven of held shares. Each proof stands only while resting memory is what it was then taken to
 * be. Resting memory that is let go under a crowd is not missed, and the crowd seems to hold that much less. And a
 * concurrent collection keeps the memory of requests that end while it runs, so a whole dead wave can pass for resting.
 */
final class Proofs {

    private final Map<Cost, Proof> proofs = new HashMap<>();

    /** Notes that a route's share was lowered because so much was taken to rest. */
    void add(Seen route, double resting) {
        proofs.put(route.cost(), new Proof(resting, route.least()));
    }

    /** Gives each route the memory that has since turned out not to rest, whether or not it is in flight. */
    void revise(double resting, double doubt) {
        proofs.replaceAll((cost, proof) -> {
            double fall = proof.resting() - resting;
            if (fall <= doubt) {
                return proof;
            }
            cost.holdsMore(fall / proof.allocated());
            return new Proof(resting, proof.allocated());
        });
    }

    private record Proof(double resting, double allocated) {}
}
