package dev.headroom.benchmarks;

import static dev.headroom.benchmarks.Criterion.ADDS_A_SECOND;
import static dev.headroom.benchmarks.Criterion.ADDS_A_SECOND_AND_A_REQUEST;

import dev.headroom.benchmarks.app.Script;
import java.util.List;
import java.util.stream.Stream;

/**
 * Loads that leave most of the heap free, so that nothing may be refused and little may be delayed. The requests of a
 * load share a route, and only a header, the {@link Script}, tells them apart.
 */
final class RoomLoads {

    static final String ROUTE = "/work";

    private static final String SLOW = "sleep=1000";
    private static final String WASTEFUL = "garbage=" + 300 * 1024;
    private static final String AFTER_SUPPLIER = "garbage=" + 20 * 1024;

    private static final Clients BROWSE =
            Clients.of(5, "/ping/{id}").thinking(50).as(Role.BROWSE);
    private static final Clients HEALTH =
            Clients.of(1, Server.HEALTH).perSecond(10).as(Role.HEALTH);

    private RoomLoads() {}

    static List<Load> standard() {
        return Stream.concat(synthetic().stream(), real().stream()).toList();
    }

    /** Returns the loads that usually run on platform threads, on virtual ones. */
    static List<Load> virtual() {
        return standard().stream()
                .filter(load -> !load.virtual())
                .map(load -> load.named(load.name() + "-virtual").onVirtualThreads())
                .toList();
    }

    private static List<Load> synthetic() {
        return List.of(
                room(
                        "after-garbage",
                        ADDS_A_SECOND_AND_A_REQUEST,
                        one(WASTEFUL).times(3),
                        one(SLOW).perSecond(50).afterPrevious()),
                room(
                        "rare-garbage",
                        ADDS_A_SECOND_AND_A_REQUEST,
                        one(SLOW).perSecond(50),
                        one(WASTEFUL).perSecond(0.5).from(1)),
                room(
                        "long-first",
                        ADDS_A_SECOND_AND_A_REQUEST,
                        one("rounds=160 garbage=4096 sleep=50").times(1),
                        one("sleep=10").perSecond(100).from(0.1)),
                room(
                        "slow-supplier",
                        ADDS_A_SECOND_AND_A_REQUEST,
                        one("sleep=20 " + AFTER_SUPPLIER).perSecond(40).between(0, 3),
                        one("sleep=3000 " + AFTER_SUPPLIER).perSecond(40).from(3)),
                room("new-route", ADDS_A_SECOND, one(SLOW).perSecond(150)),
                room("job-beside", ADDS_A_SECOND, one("sleep=2000").perSecond(40))
                        .onVirtualThreads()
                        .with("-Djob.garbage-kb=" + 30 * 1024),
                room(
                        "rendezvous",
                        ADDS_A_SECOND,
                        timed(2, scripted(ROUTE, "meet=1000")).perSecond(0.5)),
                room(
                        "rendezvous-self",
                        ADDS_A_SECOND,
                        timed(1, scripted(ROUTE, "sleep=10").header(Script.RELAY + ": true"))
                                .perSecond(0.5)));
    }

    /** These two are rebuilt from reports against other limiters. Their delays are printed and do not decide. */
    private static List<Load> real() {
        return List.of(
                shop("slow-backend", timed(600, Request.get("/availability")).over(4))
                        .heap(512)
                        .onVirtualThreads(),
                shop("cold-start", timed(1, Request.get("/tariff/{id}")).perSecond(50)));
    }

    private static Load room(String name, Criterion delay, Clients... clients) {
        return probed(name, clients)
                .heap(1024)
                .live(0.125)
                .requiring(Criterion.HEALTH_UNDELAYED)
                .requiring(delay);
    }

    /** Returns a healthy load on the synthetic service, with browsing and a health probe beside it. */
    static Load probed(String name, Clients... clients) {
        return Load.healthy(name, clients)
                .on(Application.SYNTHETIC, BROWSE, HEALTH)
                .requiring(Criterion.BROWSE_UNDELAYED);
    }

    /** With an open session in the view a waiting request would keep its connection, and the pool would limit the load. */
    private static Load shop(String name, Clients clients) {
        return Load.healthy(name, clients)
                .on(Application.REAL, RealLoads.BROWSE, HEALTH)
                .with("-Dspring.jpa.open-in-view=false");
    }

    /** Returns one client that sends the script to the usual route. */
    static Clients one(String script) {
        return timed(1, scripted(ROUTE, script));
    }

    static Clients timed(int count, Request request) {
        return Clients.of(count, request).as(Role.TIMED);
    }

    static Request scripted(String path, String script) {
        return Request.get(path).header(Script.HEADER + ": " + script);
    }
}
