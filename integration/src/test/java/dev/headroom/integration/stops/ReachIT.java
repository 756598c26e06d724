package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that would fill a real heap of 256 MB. One JVM serves them one after another, and exits if it runs out. */
class ReachIT {

    private static final String JAVA = System.getProperty("java.home");

    private static Backends backends;
    private static SmallWorkshop strict;

    @BeforeAll
    static void start() throws IOException {
        backends = new Backends();
        strict = new SmallWorkshop(JAVA, backends.addresses(), "-XX:+ExitOnOutOfMemoryError");
    }

    @AfterAll
    static void stop() throws IOException {
        try {
            strict.close();
        } finally {
            backends.close();
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"GSON", "GUAVA_CACHE"})
    void aRunawayIsStoppedAtASafePointAndItsLibraryStillWorks(Library library) throws Exception {
        assertStopped(strict, library);
    }

    private static void assertStopped(SmallWorkshop workshop, Library library) throws InterruptedException {
        String before = workshop.get("/open/" + library);

        workshop.assertStopped(library.name(), workshop.request("/runaway/" + library));

        assertThat(workshop.get("/close/" + library)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/arrays", "/arrays/stubborn", "/file"})
    void theApplicationsOwnRunawayIsStopped(String path) throws Exception {
        strict.assertStopped(path, strict.request(path));
    }

    @Test
    void anUploadIsStoppedBeforeItIsReadIntoAnArray() throws Exception {
        strict.assertStopped("MultipartFile", upload(strict));
    }

    private static HttpRequest.Builder upload(SmallWorkshop workshop) {
        List<byte[]> body = new ArrayList<>(Collections.nCopies(260, new byte[1 << 20]));
        body.add(0, bytes("--end\r\nContent-Disposition: form-data; name=\"file\"; filename=\"large\"\r\n\r\n"));
        body.add(bytes("\r\n--end--\r\n"));
        return workshop.request("/upload")
                .header("Content-Type", "multipart/form-data; boundary=end")
                .POST(HttpRequest.BodyPublishers.ofByteArrays(body));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @Test
    void anUnknownParserOfTheBodyIsStoppedByAFailedRead() throws Exception {
        String body = "[" + "{\"a\":[1],\"b\":[2]},".repeat(700_000) + "{}]";

        strict.assertStopped(
                "Gson on the body", strict.request("/gson").POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    @Test
    void withNoSafePointTheStopIsThrownAnywayAndLoggedAsARisk() throws Exception {
        try (SmallWorkshop lenient = new SmallWorkshop(JAVA, backends.addresses())) {
            assertStopped(lenient, Library.GSON);
            assertStopped(lenient, Library.GUAVA_CACHE);
            lenient.assertStopped("Under a lock", lenient.request("/arrays/locked"));

            assertThat(lenient.log()).contains("takes a risk", "under com.google.gson.");
        }
    }

    @Test
    void onVirtualThreadsARunawayIsToldToAskForLess() throws Exception {
        String home = System.getenv("JAVA21_HOME");
        assumeTrue(home != null, "JAVA21_HOME is not set");
        try (SmallWorkshop virtual =
                new SmallWorkshop(home, backends.addresses(), "-Dspring.threads.virtual.enabled=true")) {
            virtual.assertStopped("Virtual", virtual.request("/arrays"));
            virtual.assertStopped("Virtual, under a lock", virtual.request("/arrays/locked"));
            virtual.assertStopped("Virtual, MultipartFile", upload(virtual));
            assertStopped(virtual, Library.POI);
        }
    }

    /** By default nginx speaks HTTP/1.0 to the service, in which an answer ends where the connection does. */
    @Test
    void aDownloadThatIsStoppedBehindNginxCannotBeTakenForWhole() throws Exception {
        try (Programs programs = new Programs()) {
            int port = Programs.freePort();
            Path folder = programs.folder("nginx");
            Files.writeString(folder.resolve("nginx.conf"), """
                    daemon off; pid nginx.pid; error_log stderr notice; events {}
                    http {
                      access_log off;
                      client_body_temp_path body; proxy_temp_path proxy;
                      fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
                      server { listen 127.0.0.1:%d; location / { proxy_pass http://127.0.0.1:%d; } }
                    }""".formatted(port, strict.port()));
            programs.serve(
                    "nginx",
                    "start worker process",
                    List.of("/usr/sbin/nginx", "-p", folder + "/", "-c", "nginx.conf"));
            HttpURLConnection download = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + port + "/download").toURL().openConnection();

            assertThat(download.getResponseCode()).isEqualTo(200);
            assertThatThrownBy(() -> download.getInputStream().readAllBytes()).isInstanceOf(IOException.class);
            assertThat(strict.get("/ping")).isEqualTo("pong");
        }
    }
}
