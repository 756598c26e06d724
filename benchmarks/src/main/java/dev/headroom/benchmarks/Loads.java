package dev.headroom.benchmarks;

import static dev.headroom.benchmarks.Load.healthy;
import static dev.headroom.benchmarks.Load.overload;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** The loads that default settings must pass. docs/benchmarks.md describes them in words. */
final class Loads {

    private Loads() {}

    static Load named(String name) {
        return Stream.of(
                        standard(),
                        tenfold(),
                        variations(),
                        RealLoads.healthy(),
                        RealLoads.overloads(),
                        RealLoads.further(),
                        RealLoads.beyond(),
                        RealLoads.sharing(),
                        List.of(RealLoads.virtualBystander()),
                        RoomLoads.standard(),
                        RoomLoads.virtual(),
                        FurtherRoomLoads.all(),
                        MixedRoomLoads.all())
                .flatMap(List::stream)
                .filter(load -> load.name().equals(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("There is no load named " + name));
    }

    /** Returns the loads of a group, or the one load of that name. */
    static List<Load> selected(String name) {
        return switch (name) {
            case "synthetic" -> standard();
            case "real-healthy" -> RealLoads.healthy();
            case "real-overload" -> RealLoads.overloads();
            case "further" -> RealLoads.further();
            case "beyond" -> RealLoads.beyond();
            case "sharing" -> RealLoads.sharing();
            case "room" -> RoomLoads.standard();
            case "room-virtual" -> RoomLoads.virtual();
            case "room-further" -> FurtherRoomLoads.all();
            case "room-mixed" -> MixedRoomLoads.all();
            default -> List.of(named(name));
        };
    }

    static List<Load> standard() {
        return scaled(1, "");
    }

    /** Ten times the heap and the cost. */
    static List<Load> tenfold() {
        return scaled(10, "-x10").stream()
                .filter(load -> !load.healthy())
                .map(load -> load.heap(2560))
                .toList();
    }

    private static List<Load> scaled(int factor, String suffix) {
        int mb = 1024 * factor;
        return List.of(
                healthy(
                                "garbage",
                                Clients.of(50, "/garbage/{id}?kb=1024&ms=100").gradually())
                        .live(0.55),
                healthy("soft", Clients.of(10, "/soft/{id}?kb=512&ms=50").gradually()),
                healthy(
                        "export",
                        Clients.of(100, "/garbage/{id}?kb=16384&ms=2000").gradually()),
                healthy("poll", Clients.of(400, "/poll/{id}?ms=3000").gradually()),
                overload("sessions" + suffix, 0, Clients.of(20, "/session/{id}?stay=4000&ms=50&kb=" + mb / 2)),
                overload("crowd" + suffix, 28, Clients.of(200, hold(0, 8 * mb, 400))),
                overload("late" + suffix, 28, Clients.of(200, hold(300, 8 * mb, 300))),
                overload("huge" + suffix, 7, Clients.of(100, hold(50, 24 * mb, 400) + "&chunk=" + 24 * mb)),
                overload(
                        "mixed" + suffix,
                        16,
                        Clients.of(150, hold(100, 12 * mb, 400)),
                        Clients.of(10, "/ping/{id}").as(Role.BYSTANDER)),
                overload(
                        "upload" + suffix,
                        25,
                        Clients.of(60, "/upload/{id}?ms=800").posting(6 * factor)),
                overload("async" + suffix, 28, Clients.of(200, "/async/{id}?before=100&ms=400&kb=" + 8 * mb)),
                overload("virtual" + suffix, 50, Clients.of(600, hold(100, 4 * mb, 400)))
                        .onVirtualThreads(),
                overload("direct" + suffix, 22, Clients.of(100, "/direct/{id}?ms=1200&kb=" + 4 * mb))
                        .with("-XX:MaxDirectMemorySize=" + 96 * factor + "m"));
    }

    static List<Load> variations() {
        return Stream.concat(healthyVariations().stream(), overloadVariations().stream())
                .toList();
    }

    private static List<Load> healthyVariations() {
        return List.of(
                healthy(
                                "arrays",
                                Clients.of(20, "/garbage/{id}?kb=6144&chunk=3072&ms=100")
                                        .gradually())
                        .live(0.3),
                healthy("deploy", Clients.of(300, "/garbage/{id}?kb=64&ms=50")),
                healthy("reconnect", Clients.of(400, "/poll/{id}?ms=4000")),
                healthy(
                        "streamed",
                        Clients.of(8, "/stream/{id}?ms=1000").posting(300).gradually()),
                healthy(
                                "export-full",
                                Clients.of(60, "/garbage/{id}?kb=24576&ms=3000").gradually())
                        .live(0.45),
                healthy(
                                "export-virtual",
                                Clients.of(100, "/garbage/{id}?kb=16384&ms=2000")
                                        .gradually())
                        .onVirtualThreads(),
                healthy("export-routes", onRoutes(25, "/garbage/{id}%s?kb=16384&ms=2000", true)),
                healthy("half-full", Clients.of(14, hold(0, 8192, 400)).gradually()));
    }

    private static List<Load> overloadVariations() {
        Clients crowd = Clients.of(200, hold(0, 8192, 400));
        Clients garbage = Clients.of(30, "/garbage/{id}?kb=1024&ms=100").gradually();
        return List.of(
                overload("later", 0, Clients.of(200, hold(900, 8192, 300))),
                overload("sessions-fast", 0, Clients.of(16, "/session/{id}?stay=3000&kb=1024"))
                        .heap(128),
                overload("brief", 0, Clients.of(200, hold(0, 16384, 50))),
                overload("giant", 0, Clients.of(50, hold(50, 61440, 400) + "&chunk=61440")),
                overload("regions", 0, Clients.of(200, hold(50, 2048, 400) + "&chunk=1024")),
                overload("crowd-full", 0, crowd).live(0.5),
                overload("crowd-small", 0, Clients.of(200, hold(100, 3072, 300)))
                        .heap(96),
                overload("routes", 0, onRoutes(50, "/hold/{id}%s?before=100&kb=10240&ms=400", false)),
                overload("handoff", 0, Clients.of(200, "/handoff/{id}?before=100&kb=8192&ms=400")),
                overload(
                        "varied",
                        0,
                        Clients.of(
                                200,
                                seconds -> hold(50, ThreadLocalRandom.current().nextInt(10) == 0 ? 24576 : 1024, 300))),
                overload("varied-unseen", 0, Clients.of(200, seconds -> hold(50, 1024, 300) + "&rarely=24576")),
                overload(
                        "jump",
                        0,
                        Clients.of(10, seconds -> hold(50, seconds < 4 ? 64 : 8192, 300)),
                        Clients.of(190, hold(50, 8192, 300)).from(4)),
                overload(
                        "jump-busy",
                        0,
                        Clients.of(150, seconds -> hold(0, seconds < 5 ? 64 : 6144, 400))
                                .gradually()),
                overload(
                        "export-crowd",
                        0,
                        crowd.from(4),
                        Clients.of(40, "/garbage/{id}?kb=16384&ms=2000").gradually()),
                overload(
                        "poll-async",
                        0,
                        Clients.of(150, "/async/{id}?before=100&kb=8192&ms=400").from(4),
                        Clients.of(200, "/poll/{id}?ms=3000").gradually()),
                overload(
                        "garbage-sessions",
                        0,
                        Clients.of(20, "/session/{id}?stay=3000&ms=50&kb=512").from(4),
                        garbage));
    }

    private static Clients[] onRoutes(int each, String path, boolean gradually) {
        return Stream.of("", "/b", "/c", "/d")
                .map(route -> Clients.of(each, path.formatted(route)))
                .map(clients -> gradually ? clients.gradually() : clients)
                .toArray(Clients[]::new);
    }

    static String hold(int before, int kb, int millis) {
        return "/hold/{id}?before=" + before + "&kb=" + kb + "&ms=" + millis;
    }
}
