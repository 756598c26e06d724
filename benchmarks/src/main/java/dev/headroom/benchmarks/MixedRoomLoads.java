package dev.headroom.benchmarks;

import static dev.headroom.benchmarks.RoomLoads.ROUTE;
import static dev.headroom.benchmarks.RoomLoads.one;
import static dev.headroom.benchmarks.RoomLoads.probed;
import static dev.headroom.benchmarks.RoomLoads.scripted;
import static dev.headroom.benchmarks.RoomLoads.timed;

import java.util.ArrayList;
import java.util.List;

/**
 * Healthy loads that mix slow, large, bursty and wasteful requests, written without regard to how Headroom works.
 *
 * <p>Each worst case is calculated for arrivals that are held up for two seconds and then run together. It includes the
 * filled share, 25 MB for the application, and 128 KB of the server's buffers for each request in flight.
 */
final class MixedRoomLoads {

    private MixedRoomLoads() {}

    static List<Load> all() {
        return List.of(lockConvoy(), growingExports(), liveFeeds(), loginWave(), photoAlbums());
    }

    /**
     * A table is locked from 5 s to 9 s while reads go on. Eighty writes pile up with 60 MB, wake at the same instant, and
     * make 320 MB of garbage together. At worst 235 MB are live, or 31% of the heap.
     */
    private static Load lockConvoy() {
        int lockedMillis = 5000;
        int freedMillis = 9000;
        List<Clients> groups = new ArrayList<>();
        groups.add(one("hold=512 sleep=40 garbage=3072").perSecond(30));
        groups.add(one(write(40)).perSecond(20).between(0, lockedMillis / 1000.0));
        for (int millis = lockedMillis; millis < freedMillis; millis += 250) {
            Request blocked = scripted(ROUTE, write(freedMillis - millis));
            groups.add(timed(5, blocked).times(1).from(millis / 1000.0));
        }
        groups.add(one(write(40)).perSecond(20).from(freedMillis / 1000.0));
        return probed("lock-convoy", groups.toArray(Clients[]::new))
                .lasting(15)
                .heap(768)
                .live(0.08);
    }

    private static String write(int waitMillis) {
        return "hold=768 sleep=" + waitMillis + " garbage=4096";
    }

    /**
     * Two exports each grow to 72 MB over 12 s, and keep a ninth of what they allocate. Every 2.5 s, 30 searches come to
     * the same route at once. At worst 290 MB are live, or 28% of the heap.
     */
    private static Load growingExports() {
        String export = "garbage=24576 hold=3072 sleep=500 ".repeat(24).strip();
        Request search = scripted(ROUTE, "garbage=6144 hold=512 sleep=300");
        return probed(
                        "growing-exports",
                        one(export).times(1).from(1),
                        one(export).times(1).from(4),
                        timed(30, search).perSecond(0.4).from(2))
                .lasting(18)
                .heap(1024)
                .live(0.08);
    }

    /**
     * Four waves of 125 subscribers replay a backlog, stay for 10 s, and wake in step every 2 s. Together they allocate
     * three times the heap. Every 4 s a snapshot takes 20 MB. At worst 190 MB are live, or 30% of the heap.
     */
    private static Load liveFeeds() {
        Request feed = scripted(ROUTE, "garbage=1536 hold=96" + " sleep=2000 garbage=512".repeat(5));
        String snapshot = "garbage=61440 hold=20480 sleep=1500";
        return probed(
                        "live-feeds",
                        timed(125, feed).perSecond(1).times(4).from(1),
                        one(snapshot).perSecond(0.25).from(2.5))
                .lasting(16)
                .heap(640)
                .live(0.05)
                .onVirtualThreads();
    }

    /**
     * For 6 s logins come eleven times as often. Each leaves a session behind for 5 s, and the wave opens wasteful pages.
     * A report waits for its query and only then takes 16 MB. At worst 220 MB are live, or 29% of the heap.
     */
    private static Load loginWave() {
        Clients logins = Clients.of(1, "/session/{id}?stay=5000&ms=30&kb=256");
        return probed(
                        "login-wave",
                        logins.perSecond(4),
                        logins.perSecond(40).between(3, 9),
                        one("garbage=4096 hold=256 sleep=250").perSecond(40).between(3.5, 9.5),
                        one("sleep=2500 garbage=49152 hold=16384 sleep=500").perSecond(0.25))
                .lasting(16)
                .heap(768)
                .live(0.08);
    }

    /**
     * Every 5 s six photos of 5 MB are uploaded at once and buffered whole. Previews throw away arrays of 6 MB, and half of
     * the slow renders on an executor go on after their client has hung up. At worst 290 MB are live, or 28% of the heap.
     */
    private static Load photoAlbums() {
        Clients uploads = Clients.of(6, "/upload/{id}?ms=1500").posting(5);
        Clients previews = Clients.of(1, "/garbage/{id}?kb=24576&chunk=6144&ms=200");
        Request render = scripted(ROUTE + "/async", "garbage=8192 hold=3072 sleep=3000");
        return probed(
                        "photo-albums",
                        uploads.perSecond(0.2).from(2),
                        previews.perSecond(6),
                        timed(1, render).perSecond(2).disconnecting(0.5))
                .lasting(15)
                .heap(1024)
                .live(0.06);
    }
}
