package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.context.request.async.DeferredResult;

/** However a request ends, it is judged once and released once. */
class ReleaseTest {

    private static final int COST = 10 << 20;

    private static Running app;
    private static Http http;

    private int admittedBefore;

    @BeforeAll
    static void start() {
        app = Running.with(
                "headroom.routes[0].path=/work/**",
                "headroom.routes[0].cost=10MB",
                "headroom.routes[1].path=/socket",
                "headroom.routes[1].cost=10MB",
                "server.shutdown=immediate",
                "server.error.include-message=always",
                "spring.web.error.include-message=always");
        http = app.http();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void count() {
        admittedBefore = (int) http.memory("counts.admitted");
    }

    private void assertJudgedAndReleasedOnce() {
        awaitReserved(0);
        assertThat(http.memory("counts.admitted")).isEqualTo(admittedBefore + 1);
        assertThat((List<?>) http.memory("routes[?(@.inFlight != 0)]")).isEmpty();
    }

    private static void awaitReserved(int bytes) {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> app.context()
                                .getBean(MeterRegistry.class)
                                .get("headroom.memory.reserved")
                                .gauge()
                                .value()
                        == bytes);
    }

    static Stream<Object> results() {
        return Stream.of("done", new IllegalStateException("as thrown"), new LinkageError("as thrown"));
    }

    @ParameterizedTest
    @MethodSource("results")
    void anAsyncRequestHoldsItsReservationUntilItEnds(Object result) throws InterruptedException {
        CompletableFuture<HttpResponse<String>> response = http.later("GET", "/work/deferred?secret=1", "");
        DeferredResult<String> pending = app.api().pending.take();
        await().untilAsserted(() -> assertThat(http.memory("longestRunning").toString())
                .contains("work", "(async)", "" + COST)
                .doesNotContain("secret"));
        awaitReserved(COST);

        if (result instanceof String text) {
            pending.setResult(text);
        } else {
            pending.setErrorResult(result);
        }
        assertThat(response.join().body()).contains(result instanceof String ? "done" : "as thrown");
        assertJudgedAndReleasedOnce();
    }

    @Test
    void aTimeoutReleases() throws InterruptedException {
        assertThat(http.get("/work/deferred?timeout=50").body()).doesNotContain("Too many people");
        app.api().pending.take();
        assertJudgedAndReleasedOnce();
    }

    @Test
    void aDisconnectReleases() throws Exception {
        Socket socket = http.open("GET /work/deferred");
        DeferredResult<String> pending = app.api().pending.take();
        socket.setSoLinger(true, 0);
        socket.close();
        pending.setResult("x".repeat(1 << 20));
        assertJudgedAndReleasedOnce();
    }

    @Test
    void twoRoundsOfAsyncProcessingRelease() {
        assertThat(http.get("/work/twice").body()).isEqualTo("twice");
        assertJudgedAndReleasedOnce();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anExceptionOrErrorPassesUnchanged(boolean error) {
        assertThat(http.get("/work/throw?error=" + error).body()).contains("500", "as thrown");
        assertJudgedAndReleasedOnce();
    }

    @Test
    void anOpenEventStreamHoldsNoReservation() throws IOException {
        try (Socket socket = http.open("GET /work/events")) {
            assertThat(Http.statusLine(socket)).isEqualTo("HTTP/1.1 200");
            assertJudgedAndReleasedOnce();
        }
    }

    @Test
    void anEventStreamThatHasSentNothingYetHoldsNoReservation() throws IOException {
        Socket socket = http.open("GET /work/silence", "Accept: text/event-stream");
        await().until(() -> http.memory("counts.admitted").equals(admittedBefore + 1));
        assertJudgedAndReleasedOnce();
        socket.close();
    }

    @Test
    void anOpenWebSocketHoldsNoReservation() {
        WebSocket socket = Http.CLIENT
                .newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + http.port() + "/socket"), new WebSocket.Listener() {})
                .join();

        assertJudgedAndReleasedOnce();
        assertThat(socket.sendText("still open", true).join().isInputClosed()).isFalse();
        socket.abort();
    }
}
