package dev.headroom.benchmarks.app;

import dev.headroom.HeadroomRoute;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;

/** One route for each kind of work. Sizes and times come with the request, so that one server runs any load. */
@RestController
class LoadController {

    private static final String OK = "ok";

    private final Kept kept;
    private final ExecutorService executor = Executors.newCachedThreadPool();

    private volatile byte @Nullable [][] sink;

    LoadController(Kept kept) {
        this.kept = kept;
    }

    @GetMapping("/ping/{id}")
    String ping() {
        return OK;
    }

    @GetMapping({"/hold/{id}", "/hold/{id}/b", "/hold/{id}/c", "/hold/{id}/d"})
    String hold(Work work) {
        sleep(work.before());
        byte[][] held = Kept.allocate(work.kb(), work.chunk());
        sleep(work.ms());
        Reference.reachabilityFence(held);
        return OK;
    }

    /** Only a checkpoint of the agent's can end it. */
    @GetMapping("/endless")
    String endless() {
        List<String> lines = new ArrayList<>();
        while (lines.size() < Integer.MAX_VALUE) {
            lines.add("Line " + lines.size());
        }
        return OK;
    }

    @GetMapping("/async/{id}")
    CompletableFuture<String> async(Work work) {
        return CompletableFuture.supplyAsync(() -> hold(work), executor);
    }

    @GetMapping("/handoff/{id}")
    String handOff(Work work) {
        return async(work).join();
    }

    @GetMapping({"/garbage/{id}", "/garbage/{id}/b", "/garbage/{id}/c", "/garbage/{id}/d"})
    String garbage(Work work) {
        int steps = Math.max(1, work.ms() / 50);
        for (int i = 0; i < steps; i++) {
            for (int kb = 0; kb < work.kb() / steps; kb += work.chunk()) {
                sink = Kept.allocate(work.chunk(), work.chunk());
            }
            sleep(work.ms() / steps);
        }
        return OK;
    }

    @GetMapping("/soft/{id}")
    String soft(Work work) {
        kept.softly(work.kb());
        sleep(work.ms());
        return OK;
    }

    @GetMapping("/session/{id}")
    String session(Work work, @RequestParam long stay) {
        kept.forAWhile(work.kb(), stay);
        sleep(work.ms());
        return OK;
    }

    @GetMapping("/leak/{id}")
    String leak(Work work) {
        kept.forever(work.kb(), work.chunk());
        sleep(work.ms());
        return OK;
    }

    @GetMapping("/scatter")
    @HeadroomRoute(exempt = true)
    void scatter(@RequestParam double share) {
        kept.scatter(share);
    }

    @GetMapping("/thin")
    @HeadroomRoute(exempt = true)
    void thin() {
        kept.thin();
    }

    /** Compresses without a break, during which an older JVM cannot collect. */
    @GetMapping("/deflate/{id}")
    @HeadroomRoute(exempt = true)
    String deflate(@RequestParam int ms) {
        byte[] input = new byte[256 * 1024];
        byte[] output = new byte[input.length + 1024];
        new Random(1).nextBytes(input);
        Deflater deflater = new Deflater();
        for (long end = System.nanoTime() + ms * 1_000_000L; System.nanoTime() < end; ) {
            deflater.setInput(input);
            deflater.deflate(output);
        }
        deflater.end();
        return OK;
    }

    @GetMapping("/poll/{id}")
    DeferredResult<String> poll(@RequestParam long ms) {
        DeferredResult<String> result = new DeferredResult<>();
        kept.later(() -> result.setResult(OK), ms);
        return result;
    }

    @PostMapping("/upload/{id}")
    String upload(@RequestBody byte[] body, @RequestParam int ms) {
        sleep(ms);
        Reference.reachabilityFence(body);
        return OK;
    }

    @PostMapping("/stream/{id}")
    String stream(InputStream body, @RequestParam int ms) throws IOException {
        body.transferTo(OutputStream.nullOutputStream());
        sleep(ms);
        return OK;
    }

    @GetMapping("/direct/{id}")
    String direct(Work work) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(work.kb() * 1024);
        sleep(work.ms());
        Reference.reachabilityFence(buffer);
        return OK;
    }

    private static void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }
}
