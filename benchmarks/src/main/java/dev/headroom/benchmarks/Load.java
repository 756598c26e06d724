package dev.headroom.benchmarks;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A load, the JVM settings that go with it, and what a run of it must show.
 *
 * @param live the share of the heap that is filled first
 * @param bulkhead the size near which a bulkhead does best, or 0 if none helps
 */
record Load(
        String name,
        Application application,
        double seconds,
        int heapMb,
        double live,
        List<String> flags,
        List<Clients> clients,
        int bulkhead,
        Set<Criterion> criteria) {

    private static final String VIRTUAL = "-Dspring.threads.virtual.enabled=true";

    private static final Set<Criterion> ALWAYS = Set.of(
            Criterion.NO_OUT_OF_MEMORY,
            Criterion.NO_FAILURE,
            Criterion.RECOVERS,
            Criterion.BROWSE_SERVED,
            Criterion.BYSTANDERS_SERVED);

    static Load healthy(String name, Clients... clients) {
        return overload(name, 0, clients).requiring(Criterion.NO_REFUSAL);
    }

    static Load overload(String name, int bulkhead, Clients... clients) {
        return new Load(
                name, Application.SYNTHETIC, Benchmarks.SECONDS, 256, 0, List.of(), List.of(clients), bulkhead, ALWAYS);
    }

    /** Returns whether an unguarded service survives it, so that nothing may be refused. */
    boolean healthy() {
        return criteria.contains(Criterion.NO_REFUSAL);
    }

    boolean has(Role role) {
        return clients.stream().anyMatch(group -> group.role() == role);
    }

    /** Sends it to an application, with further groups of clients. */
    Load on(Application other, Clients... beside) {
        List<Clients> all = Stream.concat(clients.stream(), Stream.of(beside)).toList();
        return new Load(name, other, seconds, heapMb, live, flags, all, bulkhead, criteria);
    }

    Load named(String other) {
        return new Load(other, application, seconds, heapMb, live, flags, clients, bulkhead, criteria);
    }

    Load lasting(double duration) {
        return new Load(name, application, duration, heapMb, live, flags, clients, bulkhead, criteria);
    }

    Load heap(int megabytes) {
        return new Load(name, application, seconds, megabytes, live, flags, clients, bulkhead, criteria);
    }

    Load live(double share) {
        return new Load(name, application, seconds, heapMb, share, flags, clients, bulkhead, criteria);
    }

    Load with(String flag) {
        List<String> all = Stream.concat(flags.stream(), Stream.of(flag)).toList();
        return new Load(name, application, seconds, heapMb, live, all, clients, bulkhead, criteria);
    }

    Load requiring(Criterion criterion) {
        Set<Criterion> all = EnumSet.of(criterion);
        all.addAll(criteria);
        return new Load(name, application, seconds, heapMb, live, flags, clients, bulkhead, all);
    }

    Load waiving(Criterion criterion) {
        Set<Criterion> rest = EnumSet.copyOf(criteria);
        rest.remove(criterion);
        return new Load(name, application, seconds, heapMb, live, flags, clients, bulkhead, rest);
    }

    Load onVirtualThreads() {
        return with(VIRTUAL);
    }

    boolean virtual() {
        return flags.contains(VIRTUAL);
    }

    boolean runsOn(Jvm jvm) {
        return jvm.version() >= 21 || !virtual();
    }

    /** Returns G1 on the oldest JDK that can run it. */
    Jvm usualJvm() {
        return new Jvm(virtual() ? 25 : 17, "G1");
    }

    @Override
    public String toString() {
        return name;
    }
}
