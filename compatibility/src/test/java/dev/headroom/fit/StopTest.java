package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.checkpoint.StopOrder;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What the client of a stopped request sees, whatever the application does about it. Each handler gives the order itself. */
class StopTest {

    private static Running app;
    private static Http http;

    @BeforeAll
    static void start() {
        app = Running.with(List.of(Doomed.class), "server.shutdown=immediate");
        http = app.http();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/doomed", "/doomed/carries-on"})
    void oneThatIsStoppedInACrowdIsToldToTryAgain(String path) {
        HttpResponse<String> response = http.get(path);

        assertThat(response.statusCode()).isEqualTo(503);
        assertThat(response.body()).contains("Too many people");
        assertThat(response.headers().firstValue("Retry-After")).isPresent();
        assertThat(response.headers().firstValue("Headroom-Stopped")).hasValue("crowd");
        assertThat(response.headers().firstValue("Content-Disposition")).isEmpty();
    }

    @Test
    void oneThatCannotFitAloneIsToldSoAndNotToTryAgain() {
        HttpResponse<String> response = http.get("/doomed?alone=true");

        assertThat(response.statusCode()).isEqualTo(503);
        assertThat(response.body()).contains("more memory than the service has");
        assertThat(response.headers().firstValue("Retry-After")).isEmpty();
    }

    @Test
    void aPostThatMayHaveActedIsNotInvitedBack() {
        HttpResponse<String> response = http.send("POST", "/doomed", "");

        assertThat(response.statusCode()).isEqualTo(503);
        assertThat(response.body()).contains("whether it took effect");
        assertThat(response.headers().firstValue("Retry-After")).isEmpty();
    }

    @Test
    void norIsOneWhoseChunkedBodyWasParsedToItsLastBrace() throws IOException {
        try (Socket socket = http.open("POST /doomed/parsed", "Transfer-Encoding: chunked", "Connection: close")) {
            socket.getOutputStream().write("2\r\n{}\r\n0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));

            assertThat(socket.getInputStream().readAllBytes()).asString().contains("whether it took effect");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBodyThatIsTheCauseGets413(boolean text) {
        HttpResponse<String> response =
                http.send("POST", "/doomed/body?text=" + text, "x".repeat(100_000), "Content-Type", "text/plain");

        assertThat(response.statusCode()).isEqualTo(413);
        assertThat(response.body()).contains("send less");
    }

    @Test
    void aDownloadThatHadBegunIsBrokenOffThoughItsStreamWasClosed() {
        assertThatThrownBy(() -> http.get("/doomed/download")).hasCauseInstanceOf(IOException.class);
    }

    /** Such a response has neither a length nor chunks, so an orderly close would mark its end. */
    @ParameterizedTest
    @ValueSource(strings = {"HTTP/1.0", "HTTP/1.1"})
    void aDownloadThatWouldEndWithItsConnectionHasThatReset(String protocol) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), http.port())) {
            socket.setSoTimeout(20_000);
            String head = "GET /doomed/download " + protocol + "\r\nHost: localhost\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(StandardCharsets.US_ASCII));

            assertThatThrownBy(() -> socket.getInputStream().readAllBytes()).isInstanceOf(SocketException.class);
        }
    }

    @Test
    void aStopIsCountedShownAndReleased() {
        http.get("/doomed");

        assertThat(http.memory("stops[0].route")).isEqualTo("GET /doomed");
        assertThat(http.memory("stops[0].frame")).asString().contains("StopTest.java:");
        assertThat(app.context()
                        .getBean(MeterRegistry.class)
                        .get("headroom.requests")
                        .tag("outcome", "stopped")
                        .functionCounter()
                        .count())
                .isPositive();
        await().until(() -> http.memory("counts.inFlight").equals(0));
    }

    @Test
    void withTheSwitchOffNoRequestHasCheckpoints() {
        assertThat(http.get("/doomed/possible").body()).isEqualTo("true");
        try (Running off = Running.with(List.of(Doomed.class), "headroom.stop.enabled=false")) {
            assertThat(off.http().get("/doomed/possible").body()).isEqualTo("false");
        }
    }

    @RestController
    static class Doomed {
        private final Headroom headroom;

        Doomed(Headroom headroom) {
            this.headroom = headroom;
        }

        private static void order(boolean alone) {
            Checkpoint.current().stop(new StopOrder(100 << 20, alone, false));
        }

        @RequestMapping("/doomed")
        void plain(@RequestParam(defaultValue = "false") boolean alone, HttpServletResponse response) {
            response.setHeader("Content-Disposition", "attachment");
            order(alone);
            headroom.checkpoint();
        }

        @GetMapping("/doomed/carries-on")
        String carriesOn(HttpServletResponse response) {
            try {
                plain(false, response);
            } catch (Throwable ignored) {
                return "half of it".repeat(10_000);
            }
            return "all of it";
        }

        @PostMapping("/doomed/body")
        void body(@RequestParam boolean text, HttpServletRequest request) throws IOException {
            try (Closeable body = text ? request.getReader() : request.getInputStream()) {
                for (int read = 0;
                        (body instanceof Reader reader ? reader.read() : ((InputStream) body).read()) >= 0;
                        read++) {
                    if (read == 100) {
                        order(true);
                    }
                }
            }
        }

        @PostMapping("/doomed/parsed")
        void parsed(HttpServletRequest request, HttpServletResponse response) throws IOException {
            request.getInputStream().readNBytes(2);
            plain(false, response);
        }

        @GetMapping("/doomed/download")
        void download(HttpServletResponse response) throws IOException {
            try (OutputStream out = response.getOutputStream()) {
                out.write(new byte[200_000]);
                plain(false, response);
            }
        }

        @GetMapping("/doomed/possible")
        boolean possible() {
            return Checkpoint.current() != null;
        }

        @ExceptionHandler(Throwable.class)
        String catchAll() {
            return "all is well";
        }
    }
}
