package dev.headroom.benchmarks.app;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Runs the {@link Script} of a request, and reports the time that it took. */
@RestController
class ScriptController {

    private static final String ROUTE = "/work";
    private static final int RELAY_TIMEOUT_MILLIS = 70_000;

    private final ExecutorService executor = Executors.newCachedThreadPool();

    @RequestMapping({ROUTE, "/work/a", "/work/b", "/work/c", "/work/d", "/work/e", "/work/f", "/work/g", "/work/h"})
    ResponseEntity<String> work(@RequestHeader(Script.HEADER) String script, HttpServletRequest request)
            throws IOException, InterruptedException, TimeoutException {
        if (request.getHeader(Script.RELAY) != null) {
            return relay(script, request.getLocalPort());
        }
        return run(script, request.getInputStream());
    }

    @GetMapping("/work/async")
    CompletableFuture<ResponseEntity<String>> async(@RequestHeader(Script.HEADER) String script) {
        return CompletableFuture.supplyAsync(() -> runWithoutBody(script), executor);
    }

    @GetMapping("/work/handoff")
    ResponseEntity<String> handOff(@RequestHeader(Script.HEADER) String script) {
        return async(script).join();
    }

    private static ResponseEntity<String> run(String script, InputStream body)
            throws IOException, InterruptedException, TimeoutException {
        long began = System.nanoTime();
        new Script(script).run(body);
        return ServiceTime.since(began, "ok");
    }

    private static ResponseEntity<String> runWithoutBody(String script) {
        try {
            return run(script, InputStream.nullInputStream());
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new CompletionException(ex);
        } catch (IOException | TimeoutException ex) {
            throw new CompletionException(ex);
        }
    }

    /** Answers with the inner request's status and service time, so that its refusal or its wait reaches the driver. */
    private static ResponseEntity<String> relay(String script, int port) throws IOException {
        HttpURLConnection call = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + ROUTE).toURL().openConnection(Proxy.NO_PROXY);
        call.setReadTimeout(RELAY_TIMEOUT_MILLIS);
        call.setRequestProperty(Script.HEADER, script);
        try {
            return ResponseEntity.status(call.getResponseCode())
                    .header(ServiceTime.HEADER, "" + call.getHeaderFieldLong(ServiceTime.HEADER, -1))
                    .body("relayed");
        } finally {
            call.disconnect();
        }
    }
}
