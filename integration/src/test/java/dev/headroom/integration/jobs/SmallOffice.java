package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.integration.jobs.office.BackOffice;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@link BackOffice} in a JVM of 256 MB with the agent, and five clients that keep browsing it. */
final class SmallOffice implements AutoCloseable {

    private static final int BROWSERS = 5;
    private static final int NO_ANSWER = 0;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ScheduledExecutorService browsers = Executors.newScheduledThreadPool(BROWSERS);
    private final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
    private final int port = Service.freePort();
    private final Path log;
    private final Process process;

    /** @param name that of its log in {@code target} */
    SmallOffice(String name, Path folder) throws IOException {
        log = Path.of("target", name + ".log").toAbsolutePath();
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                // This has the JVM print the error even if the application swallows it.
                "-XX:OnOutOfMemoryError=true",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                classPath(),
                BackOffice.class.getName(),
                "--headroom.enabled=" + System.getProperty("headroom.enabled", "true"),
                "--server.address=127.0.0.1",
                "--server.port=" + port,
                "--spring.artemis.mode=embedded",
                "--spring.artemis.embedded.persistent=true",
                "--spring.artemis.embedded.queues=orders",
                "--logging.level.org.apache.activemq=warn");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Leaves out the other brokers and Spring Batch, which also shows that Headroom starts without them. */
    private static String classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath())
                .filter(entry -> !entry.getFileName().toString().matches(".*(kafka|rabbit|amqp|spring-batch).*"))
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
    }

    void startBrowsing() {
        eventually(() -> log().contains("Started BackOffice") || !process.isAlive());
        for (int i = 0; i < BROWSERS; i++) {
            browsers.scheduleWithFixedDelay(this::browse, 0, 50, TimeUnit.MILLISECONDS);
        }
    }

    private void browse() {
        try {
            statuses.add(send("GET", "/products/" + statuses.size()).statusCode());
        } catch (IOException failure) {
            statuses.add(NO_ANSWER);
        } catch (InterruptedException ended) {
            Thread.currentThread().interrupt();
        }
    }

    void post(String path) throws IOException, InterruptedException {
        assertThat(send("POST", path).statusCode()).isEqualTo(200);
    }

    /** Returns how often this work has ended well. */
    int done(String work) throws IOException, InterruptedException {
        assertThat(log()).doesNotContain("OutOfMemoryError");
        HttpResponse<String> response = send("GET", "/done/" + work);
        return response.statusCode() == 200 ? Integer.parseInt(response.body()) : 0;
    }

    long stops(String route) throws IOException {
        return log().lines()
                .filter(line -> line.contains(" WARN ") && line.contains("Headroom stopped " + route))
                .count();
    }

    /** Asserts that it has not run out of memory, and has served 99% of the browsers and failed none. */
    void assertUnharmed() throws IOException {
        List<Integer> seen = List.copyOf(statuses);
        long served = seen.stream().filter(status -> status == 200).count();
        System.out.println(log.getFileName() + ": " + served + " of " + seen.size() + " browsers served, "
                + stops("job") + " jobs stopped");
        assertThat(log()).doesNotContain("OutOfMemoryError");
        assertThat(seen).isNotEmpty().isSubsetOf(200, 503);
        assertThat((double) served / seen.size()).isGreaterThanOrEqualTo(0.99);
    }

    private String log() throws IOException {
        return Files.readString(log);
    }

    private HttpResponse<String> send(String method, String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofSeconds(40))
                .build();
        return client.send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        browsers.shutdownNow();
        process.destroyForcibly().onExit().join();
    }
}
