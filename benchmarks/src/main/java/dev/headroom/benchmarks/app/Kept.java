package dev.headroom.benchmarks.app;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** Memory that outlives a request. */
@Component
class Kept {

    static final int CHUNK_KB = 32;

    private static final int SMALL_OBJECTS = 1024;
    private static final int SMALL_BYTES = 68;

    /** An array's header, and the reference to it. */
    private static final int SMALL_OVERHEAD = 20;

    private final Queue<byte[][]> forever = new ConcurrentLinkedQueue<>();
    private final Queue<SoftReference<byte[][]>> softly = new ConcurrentLinkedQueue<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    static byte[][] allocate(int kb, int chunkKb) {
        byte[][] chunks = new byte[(kb + chunkKb - 1) / chunkKb][];
        Arrays.setAll(chunks, i -> new byte[chunkKb * 1024]);
        return chunks;
    }

    /** Keeps a share of the heap, on top of what the application needs anyway. */
    long fill(double share) {
        long megabytes = (long) (Runtime.getRuntime().maxMemory() * share) >> 20;
        for (long i = 0; i < megabytes; i++) {
            forever(1024, CHUNK_KB);
        }
        return megabytes;
    }

    /** Keeps a share of the heap in small objects, which are slow to mark. */
    void scatter(double share) {
        for (long i = (long) (Runtime.getRuntime().maxMemory() * share) / (SMALL_OBJECTS * SMALL_BYTES); i > 0; i--) {
            forever.add(new byte[SMALL_OBJECTS][SMALL_BYTES - SMALL_OVERHEAD]);
        }
    }

    /** Lets go of every second object, which leaves no region of the heap empty. */
    void thin() {
        forever.forEach(objects -> Arrays.setAll(objects, i -> objects[i - i % 2]));
    }

    long release() {
        long count = forever.size();
        forever.clear();
        return count;
    }

    void forever(int kb, int chunkKb) {
        forever.add(allocate(kb, chunkKb));
    }

    void softly(int kb) {
        softly.add(new SoftReference<>(allocate(kb, CHUNK_KB)));
    }

    void forAWhile(int kb, long millis) {
        byte[][] session = allocate(kb, CHUNK_KB);
        later(() -> Reference.reachabilityFence(session), millis);
    }

    void later(Runnable task, long millis) {
        timer.schedule(task, millis, TimeUnit.MILLISECONDS);
    }
}
