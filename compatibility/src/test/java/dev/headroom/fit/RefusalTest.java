package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.Ordered;

/** What a refused client sees, and what the refusal leaves undone. */
class RefusalTest {

    private static final AtomicInteger REACHED = new AtomicInteger();

    private static Running app;
    private static Http http;

    @TempDir
    static Path uploads;

    @BeforeAll
    static void start() {
        app = Running.with(
                List.of(Witness.class),
                Running.DRILL,
                "headroom.exclude-paths=/shop/free",
                "spring.servlet.multipart.location=" + uploads,
                "server.shutdown=immediate");
        http = app.http();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aRefusalIsAFriendly503WithAJitteredRetryAfter() {
        List<HttpResponse<String>> responses =
                Stream.generate(() -> http.get("/shop")).limit(30).toList();

        assertThat(responses).allSatisfy(response -> {
            assertThat(response.statusCode()).isEqualTo(503);
            assertThat(response.headers().firstValue("Cache-Control")).hasValue("no-store");
            assertThat(response.body()).contains("Too many people").doesNotContain("MB");
        });
        assertThat(responses.stream()
                        .map(response ->
                                response.headers().firstValue("Retry-After").orElseThrow())
                        .distinct())
                .hasSizeGreaterThan(1)
                .isSubsetOf("5", "6", "7", "8");
    }

    @Test
    void refusalsShowInBothMeters() {
        http.get("/shop");
        MeterRegistry registry = app.context().getBean(MeterRegistry.class);

        assertThat(registry.get("headroom.requests")
                        .tags("outcome", "refused", "reason", "drill")
                        .functionCounter()
                        .count())
                .isPositive();
        await().until(() -> registry.find("http.server.requests").tag("status", "503").timers().stream()
                        .mapToLong(Timer::count)
                        .sum()
                > 0);
    }

    @Test
    void probesAndExcludedPathsAnswerAndLookalikesDoNot() throws IOException {
        assertThat(Stream.of(
                                "/actuator",
                                "/actuator/health",
                                "/actuator/health/liveness",
                                "/actuator/health/readiness",
                                "/shop/free")
                        .map(http::status))
                .containsOnly(200);
        assertThat(http.status("/actuator-report")).isEqualTo(503);
        try (Socket socket = http.open("GET /actuator/../shop")) {
            assertThat(Http.statusLine(socket)).isEqualTo("HTTP/1.1 503");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PUT, application/x-www-form-urlencoded",
        "POST, multipart/form-data; boundary=b",
        "POST, application/json"
    })
    void noByteOfARefusedBodyIsParsed(String method, String type) {
        String body = "--b\r\nContent-Disposition: form-data; name=f; filename=f\r\n\r\n%zz" + "x".repeat(100_000);
        int reached = REACHED.get();

        assertThat(http.send(method, "/shop", body, "Content-Type", type).statusCode())
                .isEqualTo(503);
        assertThat(REACHED).hasValue(reached);
        assertThat(uploads).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1024, 6 * 1024, 50 * 1024})
    void aClientThatSendsItsWholeUploadFirstCanReadTheRefusal(int kilobytes) throws IOException {
        try (Socket socket = http.open("POST /shop", "Content-Length: " + kilobytes * 1024)) {
            for (int i = 0; i < kilobytes; i++) {
                socket.getOutputStream().write(new byte[1024]);
            }
            assertThat(Http.statusLine(socket)).isEqualTo("HTTP/1.1 503");
        }
    }

    @Test
    void aClientThatWaitsForLeaveIsNotAskedForItsBodyUnlessTheServerHasAlready() throws IOException {
        boolean tomcat =
                app.context().getBean(ServletContext.class).getServerInfo().contains("Tomcat");

        try (Socket socket = http.open("POST /shop", "Content-Length: 1000000", "Expect: 100-continue")) {
            assertThat(Http.statusLine(socket)).isEqualTo(tomcat ? "HTTP/1.1 100" : "HTTP/1.1 503");
        }
    }

    @Test
    void anEndlessUploadIsCutOff() throws IOException {
        byte[] chunk = ("10000\r\n" + "x".repeat(0x10000) + "\r\n").getBytes(StandardCharsets.US_ASCII);
        try (Socket socket = http.open("POST /shop", "Transfer-Encoding: chunked")) {
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 4096; i++) {
                            socket.getOutputStream().write(chunk);
                        }
                    })
                    .isInstanceOf(IOException.class);
        }
    }

    @Test
    void anUploadThatStallsIsAnsweredAndThenHungUpOn() throws IOException {
        try (Socket socket = http.open("POST /shop", "Content-Length: 1000000")) {
            assertThat(socket.getInputStream().readAllBytes()).asString().startsWith("HTTP/1.1 503");
        }
    }

    /** Stands just behind the guard, ahead of every filter that reads a body. */
    static class Witness implements Filter, Ordered {

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE + 3;
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            REACHED.incrementAndGet();
            chain.doFilter(request, response);
        }
    }
}
