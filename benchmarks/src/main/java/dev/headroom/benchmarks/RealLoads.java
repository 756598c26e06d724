package dev.headroom.benchmarks;

import dev.headroom.benchmarks.real.SampleData;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The loads on real libraries, rebuilt from public reports of services that ran out of memory. */
final class RealLoads {

    private static final double SECONDS = 20;
    private static final String SMALL_DIRECT = "-XX:MaxDirectMemorySize=10M";

    /** When requests beyond prediction begin, so that their route is known to be cheap by then. */
    private static final double SURPRISE_SECONDS = 6;

    static final Clients BROWSE = Clients.of(5, seconds -> "/products/" + (1 + startOf(1)))
            .thinking(50)
            .as(Role.BROWSE);

    private RealLoads() {}

    static List<Load> healthy() {
        Clients pages = Clients.of(30, page(200));
        return List.of(
                healthy("pages", pages).heap(512),
                healthy("csv", Clients.of(4, "/feed.csv?rows=300000")),
                healthy("xlsx-few", Clients.of(3, export(3000))),
                healthy("cache", Clients.of(20, page(5000)))
                        .heap(4096)
                        .live(0.7)
                        .lasting(30),
                healthy(
                                "after-peak",
                                pages.from(8),
                                Clients.of(1, page(150_000)).times(1))
                        .heap(512),
                healthy("listener", pages).heap(512).with("-Dshop.queued-messages=2100"),
                healthy("direct-pool").with(SMALL_DIRECT).with("-Dshop.pool-kb=9420"));
    }

    static List<Load> overloads() {
        Request unchanged = export(3000).header("If-None-Match: \"sales-1\"");
        Request orders =
                Request.get("/orders").posting(() -> Body.orders(40_000).inChunks());
        Request attachment = Request.get("/attachments").posting(() -> Body.zeros(1200 << 10));
        Clients items = Clients.of(5, "/api/item/7").as(Role.BYSTANDER);
        return List.of(
                overload("xlsx", 3, costly(30, export(3000))),
                overload(
                                "four-clicks",
                                1,
                                costly(1, export(8000)).times(1),
                                costly(3, export(8000)).times(1).from(0.5).over(1.5))
                        .requiring(Criterion.FIRST_FINISHES),
                overload(
                        "not-modified",
                        4,
                        Clients.of(1, export(3000)).times(3),
                        Clients.of(3, unchanged).between(7, 13),
                        costly(12, export(3000)).from(13)),
                overload(
                        "events",
                        3,
                        costly(20, Request.get("/export/events?rows=3000").eventsUntil("done"))),
                overload(
                        "one-servlet", 4, costly(30, Request.get("/api/export")).from(8), items),
                overload("pdf", 5, costly(40, Request.get("/invoice.png"))).heap(512),
                overload("json", 12, costly(60, orders)).heap(512),
                overload(
                                "slow-readers",
                                16,
                                costly(80, Request.get("/photos.zip").readAt(3 << 20)))
                        .heap(512),
                creeping("bots", Request.get(seconds -> "/search?after=" + startOf(1000))),
                creeping("jobs", Request.get("/orders/jobs").posting(() -> Body.orders(4000))),
                overload("websockets", 0, costly(200, Request.get("/chat").webSocket(6))),
                overload("thread-buffers", 0, costly(1, attachment)).heap(512).with(SMALL_DIRECT));
    }

    /** Loads that were written after the model, to show whether it is general. */
    static List<Load> further() {
        return List.of(
                overload("import", 3, costly(25, Request.get("/import"))),
                overload("resize", 4, costly(30, photo(3000, 2250))),
                overload("logins", 6, costly(80, Request.get("/login?password=secret"))),
                overload("proxy", 5, costly(60, Request.get("/brochure").readAt(8 << 20))),
                overload(
                        "mailed-reports",
                        0,
                        costly(10, Request.get("/mailed-report?rows=3000")).thinking(500)),
                healthy("notifications", Clients.of(250, "/notifications").gradually(), Clients.of(4, page(200)))
                        .heap(512)
                        .with("-Dshop.queued-messages=2100"));
    }

    /** Overloads that no history foretells, which only pausing or stopping a running request can meet. */
    static List<Load> beyond() {
        return List.of(
                beyond("giant-body", surprise(1, orders(500_000)).times(1), small(5, orders(20))),
                beyond("page-size", surprise(10, page(150_000)), small(5, page(20)))
                        .heap(512),
                beyond("runaway", surprise(1, export(300_000)).times(1), small(1, export(200))),
                beyond("thumbs", surprise(10, photo(7000, 5250)), small(5, photo(800, 600)))
                        .heap(512),
                beyond("downstream", Clients.of(60, "/price-list").as(Role.STOPPABLE)));
    }

    /** Overloads in which some clients of the costly route itself must be served. */
    static List<Load> sharing() {
        Request report = Request.get("/stock-report");
        Request impatient = Request.get("/quote").givingUpAfter(1500);
        Request ordinaryOwner = Request.get(seconds -> "/owners/" + (200 + startOf(1) % 700));
        return List.of(
                overload("big-owner", 0, costly(80, Request.get("/owners/111")), small(4, ordinaryOwner)),
                overload(
                                "hog",
                                0,
                                costly(100, report.header("X-Forwarded-For: 203.0.113.1")),
                                modest(4, report.header("X-Forwarded-For: 203.0.113.2")))
                        .with("-Dserver.forward-headers-strategy=native")
                        .requiring(Criterion.MODEST_SERVED),
                overload(
                                "retries",
                                0,
                                costly(8, impatient).between(0, 10),
                                modest(8, impatient).from(10))
                        .requiring(Criterion.MODEST_SERVED));
    }

    /** A crowd on virtual threads, whose memory must not be charged to the cheap pages beside it. */
    static Load virtualBystander() {
        Clients crowd = costly(80, page(15_000)).between(2, 10);
        Clients cheap = small(1, BROWSE.request()).perSecond(12);
        return Load.overload("virtual-bystander", 0, crowd, cheap)
                .on(Application.REAL)
                .heap(64)
                .lasting(25)
                .onVirtualThreads()
                .waiving(Criterion.BYSTANDERS_SERVED)
                .requiring(Criterion.BYSTANDERS_RECOVER);
    }

    private static Load healthy(String name, Clients... clients) {
        return real(Load.healthy(name, clients));
    }

    private static Load overload(String name, int bulkhead, Clients... clients) {
        return real(Load.overload(name, bulkhead, clients)).requiring(Criterion.WORK_DONE);
    }

    /** Each request leaves something behind, so that an unguarded service thrashes before it dies. */
    private static Load creeping(String name, Request request) {
        return overload(name, 0, costly(10, request)).heap(512).lasting(60).requiring(Criterion.BROWSE_QUICK);
    }

    private static Load beyond(String name, Clients... clients) {
        return real(Load.overload(name, 0, clients)).requiring(Criterion.FEW_COLLECTIONS);
    }

    private static Load real(Load load) {
        return load.on(Application.REAL, BROWSE).lasting(SECONDS);
    }

    private static Clients costly(int count, Request request) {
        return Clients.of(count, request).as(Role.COSTLY);
    }

    private static Clients surprise(int count, Request request) {
        return Clients.of(count, request).from(SURPRISE_SECONDS).as(Role.STOPPABLE);
    }

    private static Clients modest(int count, Request request) {
        return Clients.of(count, request).as(Role.MODEST);
    }

    private static Clients small(int count, Request request) {
        return Clients.of(count, request).as(Role.BYSTANDER);
    }

    private static Request page(int size) {
        return Request.get(seconds -> "/products?size=" + size + "&after=" + startOf(size));
    }

    private static Request export(int rows) {
        return Request.get("/export?rows=" + rows);
    }

    private static Request orders(int count) {
        return Request.get("/orders").posting(() -> Body.orders(count));
    }

    private static Request photo(int width, int height) {
        return Request.get("/thumbnails").posting(() -> Body.photo(width, height));
    }

    /** Returns a random id after which there are at least so many products. */
    private static int startOf(int products) {
        return ThreadLocalRandom.current().nextInt(SampleData.PRODUCTS - products + 1);
    }
}
