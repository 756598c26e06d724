package dev.headroom.benchmarks;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The supplier that the real application calls, on loopback. Its brochure has 8 MB. Its price list has 64 KB, stalls, and
 * from then on has 8 MB.
 */
final class Stub implements AutoCloseable {

    private static final long STALL_AFTER_NANOS = TimeUnit.SECONDS.toNanos(6);
    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final int SMALL_BYTES = 64 << 10;
    private static final int LARGE_BYTES = 8 << 20;
    private static final int BACKLOG = 1024;
    private static final byte[] BLOCK = new byte[SMALL_BYTES];

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    private @Nullable Long firstCall;

    Stub() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), BACKLOG);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private synchronized long nanosSinceFirstCall() {
        long now = System.nanoTime();
        if (firstCall == null) {
            firstCall = now;
        }
        return now - firstCall;
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean brochure = exchange.getRequestURI().getPath().equals("/brochure");
            long intoStall = brochure ? STALL_NANOS : nanosSinceFirstCall() - STALL_AFTER_NANOS;
            if (intoStall >= 0) {
                TimeUnit.NANOSECONDS.sleep(STALL_NANOS - intoStall);
            }
            int bytes = intoStall < 0 ? SMALL_BYTES : LARGE_BYTES;
            exchange.sendResponseHeaders(200, bytes);
            for (int sent = 0; sent < bytes; sent += BLOCK.length) {
                exchange.getResponseBody().write(BLOCK);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
