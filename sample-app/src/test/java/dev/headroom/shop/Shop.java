package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The built jar, running on loopback with the README's small heap. */
final class Shop implements AutoCloseable {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Path log = Files.createTempFile(Path.of("target"), "shop-", ".log");
    private final Process process;

    Shop(String... arguments) throws IOException {
        this(List.of("-Xmx128m", "-jar", "target/shop.jar"), arguments);
    }

    /** @param launch the JVM's flags, and what it runs */
    Shop(List<String> launch, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1"));
        command.addAll(launch);
        command.add("--server.port=0");
        command.addAll(List.of(arguments));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Returns the address of the main server, or with an index of 1, that of the management server. */
    String address(int index) {
        List<String> ports = await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> Pattern.compile("started on port (\\d+)")
                                .matcher(Files.readString(log))
                                .results()
                                .map(result -> result.group(1))
                                .toList(),
                        found -> found.size() > index);
        return "127.0.0.1:" + ports.get(index);
    }

    HttpResponse<String> send(String method, String path) {
        return send(address(0), method, path).join();
    }

    static CompletableFuture<HttpResponse<String>> send(String address, String method, String path) {
        return CLIENT.sendAsync(
                HttpRequest.newBuilder(URI.create("http://" + address + path))
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    /** Returns a part of the endpoint's report. */
    Object memory(String expression) {
        return JsonPath.read(send("GET", "/actuator/memory").body(), expression);
    }

    /** Fills the heap with baskets, which leaves the products served, and then past its limit. */
    void fill() {
        String address = address(0);
        assertThat(IntStream.range(0, 200)
                        .anyMatch(i -> send(address, "POST", "/baskets").join().statusCode() == 503))
                .isTrue();
        assertThat(send("GET", "/products").statusCode()).isEqualTo(200);
        send("POST", "/admin/pictures");
        await().until(() -> send("GET", "/products").statusCode() == 503);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Finds a program on the path. Without it the test is skipped, except in CI, which installs it. */
    static Path program(String name) {
        Optional<Path> found = Stream.of(
                        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty() && System.getenv("CI") == null) {
            System.out.println("Skipping a test, because " + name + " is not installed.");
            Assumptions.abort(name + " is not installed");
        }
        return found.orElseThrow(() -> new AssertionError(name + " is not installed"));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
