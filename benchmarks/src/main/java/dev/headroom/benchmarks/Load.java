package dev.headroom.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/**
 * A load and the JVM settings that go with it.
 *
 * @param healthy whether an unguarded service survives it, so that nothing may be refused
 * @param live the share of the heap that is filled first
 * @param clients the first of which are those whose goodput counts
 * @param bulkhead the size near which a bulkhead does best, or 0 if none helps
 */
record Load(
        String name,
        boolean healthy,
        int heapMb,
        double live,
        List<String> flags,
        List<Clients> clients,
        int bulkhead) {

    private static final String VIRTUAL = "-Dspring.threads.virtual.enabled=true";

    static Load healthy(String name, Clients... clients) {
        return new Load(name, true, 256, 0, List.of(), List.of(clients), 0);
    }

    static Load overload(String name, int bulkhead, Clients... clients) {
        return new Load(name, false, 256, 0, List.of(), List.of(clients), bulkhead);
    }

    Load heap(int megabytes) {
        return new Load(name, healthy, megabytes, live, flags, clients, bulkhead);
    }

    Load live(double share) {
        return new Load(name, healthy, heapMb, share, flags, clients, bulkhead);
    }

    Load with(String flag) {
        return new Load(
                name,
                healthy,
                heapMb,
                live,
                Stream.concat(flags.stream(), Stream.of(flag)).toList(),
                clients,
                bulkhead);
    }

    Load onVirtualThreads() {
        return with(VIRTUAL);
    }

    boolean runsOn(Jvm jvm) {
        return jvm.version() >= 21 || !flags.contains(VIRTUAL);
    }

    /** Returns G1 on the oldest JDK that can run it. */
    Jvm usualJvm() {
        return new Jvm(flags.contains(VIRTUAL) ? 25 : 17, "G1");
    }

    @Override
    public String toString() {
        return name;
    }
}
