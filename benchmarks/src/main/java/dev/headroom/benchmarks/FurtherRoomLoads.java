package dev.headroom.benchmarks;

import static dev.headroom.benchmarks.RoomLoads.ROUTE;
import static dev.headroom.benchmarks.RoomLoads.one;
import static dev.headroom.benchmarks.RoomLoads.probed;
import static dev.headroom.benchmarks.RoomLoads.scripted;
import static dev.headroom.benchmarks.RoomLoads.timed;

import java.util.List;
import java.util.stream.Stream;

/**
 * Healthy loads that were written without regard to how Headroom does on them. With every request admitted as it arrives,
 * under half of the heap is live. The figures below come on top of the filled share and about 25 MB for the application.
 */
final class FurtherRoomLoads {

    private FurtherRoomLoads() {}

    static List<Load> all() {
        return List.of(executorReports(), sizeMix(), coldRoutes(), bursts(), streamedImports(), pagedBatches());
    }

    /** About 30 reports at a time hold 60 MB on an executor. Half are asynchronous, and half block their request's thread. */
    private static Load executorReports() {
        String report = "sleep=300 garbage=8192 hold=2048 sleep=1200";
        return probed(
                        "executor-reports",
                        timed(1, scripted(ROUTE + "/async", report)).perSecond(10),
                        timed(1, scripted(ROUTE + "/handoff", report)).perSecond(10))
                .heap(512)
                .live(0.15);
    }

    /** One route serves sizes from 64 KB to 64 MB, which hold about 80 MB together. */
    private static Load sizeMix() {
        return probed(
                        "size-mix",
                        one("garbage=256 hold=64 sleep=30").perSecond(80),
                        one("garbage=8192 hold=4096 sleep=400").perSecond(6),
                        one("sleep=200 garbage=65536 hold=65536 sleep=1000")
                                .perSecond(0.3)
                                .from(3))
                .heap(512)
                .live(0.15);
    }

    /** Eight routes with four shapes of query each start together. About 96 requests at a time hold 36 MB. */
    private static Load coldRoutes() {
        Clients[] shapes = Stream.of("a", "b", "c", "d", "e", "f", "g", "h")
                .flatMap(route -> Stream.of("", "?sort=name", "?page=2&size=50", "?q={id}&lang=en")
                        .map(query -> ROUTE + "/" + route + query))
                .map(path -> timed(1, scripted(path, "garbage=2048 hold=384 sleep=800"))
                        .perSecond(3))
                .toArray(Clients[]::new);
        return probed("cold-routes", shapes).live(0.1);
    }

    /** Every 3 s, 120 dashboards refresh at the same instant and hold 90 MB. Between the bursts there is a trickle. */
    private static Load bursts() {
        Request refresh = scripted(ROUTE, "garbage=1024 hold=768 sleep=700");
        return probed(
                        "bursts",
                        timed(1, refresh).perSecond(5),
                        timed(120, refresh).perSecond(1 / 3.0).from(2))
                .heap(384)
                .live(0.1);
    }

    /** Uploads of 96 MB, with and without a declared length, are read in batches. About five at a time hold 10 MB. */
    private static Load streamedImports() {
        Request batches = scripted(ROUTE, "rounds=48 read=2048 hold=2048 sleep=40");
        Body file = Body.zeros(96 << 20);
        return probed(
                        "streamed-imports",
                        timed(1, batches.posting(() -> file)).perSecond(1),
                        timed(1, batches.posting(file::inChunks)).perSecond(1).from(0.5))
                .live(0.15);
    }

    /** A batch holds ten pages of 24 MB in turn, each long enough to survive a collection. Six at a time hold 144 MB. */
    private static Load pagedBatches() {
        return probed("paged-batches", one("rounds=10 hold=24576 sleep=500").perSecond(1))
                .heap(1024)
                .live(0.25);
    }
}
