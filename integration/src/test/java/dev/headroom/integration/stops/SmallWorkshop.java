package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@link Workshop} in a JVM of its own, with the agent and a heap of 256 MB. */
final class SmallWorkshop implements AutoCloseable {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Boot would set these up, and they have no part here. */
    private static final Pattern UNUSED = Pattern.compile("artemis|kafka|rabbit|amqp|jms|batch");

    private final Programs programs = new Programs();
    private final int port = Programs.freePort();

    SmallWorkshop(String javaHome, Addresses addresses, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(javaHome, "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + programs.folder("tmp"),
                "-Dserver.address=127.0.0.1",
                "-Dserver.port=" + port,
                "-Dserver.shutdown=immediate",
                "-Dspring.servlet.multipart.max-file-size=1GB",
                "-Dspring.servlet.multipart.max-request-size=1GB"));
        command.addAll(List.of(flags));
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !UNUSED.matcher(new File(entry).getName()).find())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath, Workshop.class.getName()));
        command.addAll(addresses.words());
        programs.serve("workshop", "Started Workshop", command);
    }

    int port() {
        return port;
    }

    String log() {
        return programs.output("workshop");
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Duration.ofMinutes(1));
    }

    /** Returns the body of an answer that must be a 200. */
    String get(String path) {
        HttpResponse<String> response = answer(send(request(path)));
        assertThat(response.statusCode()).as(this::endOfLog).isEqualTo(200);
        return response.body();
    }

    /** Sends a request that must be stopped as too large, and cheap ones meanwhile that must all be served. */
    void assertStopped(String name, HttpRequest.Builder request) throws InterruptedException {
        long began = System.nanoTime();
        long slowest = 0;
        CompletableFuture<HttpResponse<String>> runaway = send(request);
        while (!runaway.isDone()) {
            long sent = System.nanoTime();
            get("/ping");
            slowest = Math.max(slowest, System.nanoTime() - sent);
            Thread.sleep(20);
        }
        System.out.printf(
                "%s: answered after %.1f s, slowest cheap request %.2f s%n",
                name, (System.nanoTime() - began) / 1e9, slowest / 1e9);
        assertThat(answer(runaway).headers().firstValue("Headroom-Stopped"))
                .as(this::endOfLog)
                .hasValue("alone");
        assertThat(log()).as(this::endOfLog).doesNotContain("OutOfMemoryError:");
    }

    private static CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private HttpResponse<String> answer(CompletableFuture<HttpResponse<String>> sent) {
        assertThat(sent.handle((response, failure) -> failure).join())
                .as(this::endOfLog)
                .isNull();
        return sent.join();
    }

    private String endOfLog() {
        List<String> lines =
                log().lines().filter(line -> !line.startsWith("\t")).toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 4), lines.size()));
    }

    @Override
    public void close() throws IOException {
        programs.close();
    }
}
