package dev.headroom.internal.report;

import dev.headroom.internal.limiter.Route;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Puts the growth of resting memory down to the routes that ran meanwhile. Each takes a part by what it allocated and by
 * how much of its allocation has stayed before. That is a guess for the operator, and no decision depends on it.
 */
public final class LeakSuspects {

    /** Even a route that has left nothing takes this part of the blame, so that it is found out when it changes. */
    private static final double LEAST_SUSPICION = 0.01;

    /** An allocation of this share of the heap weighs as much as all that was known of a route before. */
    private static final double INERTIA = 1 / 32.0;

    private final Map<Route, Account> routes = new HashMap<>();
    private final Account noRoute = new Account();
    private double restingBefore = -1;

    public void allocated(Route route, double bytes) {
        routes.computeIfAbsent(route, key -> new Account()).allocated += bytes;
    }

    public void allocatedByNoRoute(double bytes) {
        noRoute.allocated += bytes;
    }

    /** Shares out the change of resting memory since the previous collection. */
    public void apportion(long resting, long heapMax) {
        double growth = restingBefore < 0 ? 0 : resting - restingBefore;
        restingBefore = resting;
        double suspicion = accounts().mapToDouble(Account::suspicion).sum();
        double kept = Math.max(0, 1 + Math.min(0, growth) / Math.max(1, total()));
        accounts().forEach(account -> {
            account.retained *= kept;
            account.blame(Math.max(0, growth) * account.suspicion() / Math.max(1, suspicion), INERTIA * heapMax);
        });
    }

    /** Returns what a route is thought to have left behind. */
    long retained(Route route) {
        Account account = routes.get(route);
        return account == null ? 0 : (long) account.retained;
    }

    /** Returns all growth that has not been freed again, whether or not a route explains it. */
    double total() {
        return accounts().mapToDouble(account -> account.retained).sum();
    }

    Set<Route> routes() {
        return routes.keySet();
    }

    private Stream<Account> accounts() {
        return Stream.concat(Stream.of(noRoute), routes.values().stream());
    }

    private static final class Account {

        double allocated;
        double shareLeft = 1;
        double retained;

        double suspicion() {
            return Math.max(shareLeft, LEAST_SUSPICION) * allocated;
        }

        void blame(double growth, double inertia) {
            double left = Math.min(growth, allocated);
            shareLeft = (shareLeft * inertia + left) / (inertia + allocated);
            retained += left;
            allocated = 0;
        }
    }
}
