package dev.headroom.benchmarks;

import dev.headroom.benchmarks.app.Commands;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The service under load, in a JVM of its own on loopback. It exits on its first OutOfMemoryError. */
final class Server implements AutoCloseable {

    static final String HEADROOM = "headroom";
    static final String AGENT = "agent";
    static final String NONE = "none";

    static final String HEALTH = "/actuator/health";

    private static final int EXIT_OUT_OF_MEMORY = 3;
    private static final int PROBE_TIMEOUT_MILLIS = 15_000;

    private final Process process;
    private final BlockingQueue<Long> replies = new LinkedBlockingQueue<>();
    private final StringBuffer log = new StringBuffer();
    private final Thread reader = new Thread(this::read);
    private final int port;

    Server(Jvm jvm, String guard, int heapMb, List<String> flags) throws IOException, InterruptedException {
        this(Application.SYNTHETIC, jvm, guard, heapMb, flags);
    }

    /** @param guard {@code headroom}, the same with its {@code agent}, {@code none}, {@code formula}, {@code limits} or {@code bulkhead-<size>} */
    Server(Application application, Jvm jvm, String guard, int heapMb, List<String> flags)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                jvm.java(),
                "-Xmx" + heapMb + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Dserver.port=0",
                "-Dserver.address=127.0.0.1",
                "-Dserver.tomcat.accept-count=1024",
                "-Dspring.main.banner-mode=off",
                "-Dmanagement.endpoints.web.exposure.include=health,memory",
                "-Dmanagement.endpoint.health.probes.enabled=true"));
        if (!isHeadroom(guard)) {
            command.add("-Dheadroom.enabled=false");
        }
        if (!isHeadroom(guard) && !guard.equals(NONE)) {
            command.add("-Dpeer=" + guard);
        }
        if (guard.startsWith("bulkhead-")) {
            command.add("-Dpeer.spared=" + application.cheapPaths());
        }
        command.addAll(jvm.flags());
        command.addAll(flags);
        command.addAll(application.arguments(guard.equals(AGENT)));
        this.process = new ProcessBuilder(command).redirectErrorStream(true).start();
        reader.setDaemon(true);
        reader.start();
        this.port = (int) reply();
        if (port < 0) {
            close();
            throw new IOException("The server did not start:\n" + log);
        }
    }

    static boolean isHeadroom(String guard) {
        return guard.equals(HEADROOM) || guard.equals(AGENT);
    }

    private void read() {
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith(Commands.REPLY)) {
                    replies.add(Long.parseLong(line.substring(Commands.REPLY.length())));
                } else if (log.length() < 4_000_000) {
                    log.append(line).append('\n');
                }
            }
        } catch (IOException ex) {
            log.append(ex);
        }
        replies.add(-1L);
    }

    private long reply() throws InterruptedException {
        return Objects.requireNonNullElse(replies.poll(60, TimeUnit.SECONDS), -1L);
    }

    /** Returns the answer to a command of {@link Commands}, or -1 if the server has died. */
    long ask(String command) throws InterruptedException {
        try {
            process.getOutputStream().write((command + "\n").getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
        } catch (IOException died) {
            return -1;
        }
        return reply();
    }

    /** Returns the status of a GET, or -1 if there was no answer. */
    int status(String path) {
        try (Connection connection = new Connection(port, PROBE_TIMEOUT_MILLIS)) {
            return connection.exchange(Request.get(path), path, Body.NONE).status();
        } catch (IOException ex) {
            return -1;
        }
    }

    /** Returns the endpoint's report. */
    JsonNode memory() throws IOException {
        URLConnection connection = URI.create("http://127.0.0.1:" + port + "/actuator/memory")
                .toURL()
                .openConnection();
        connection.setReadTimeout(PROBE_TIMEOUT_MILLIS);
        connection.setRequestProperty("Accept", "application/json");
        try (InputStream json = connection.getInputStream()) {
            return JsonMapper.shared().readTree(json);
        }
    }

    int port() {
        return port;
    }

    long cpuNanos() {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
    }

    boolean alive() {
        return process.isAlive();
    }

    String log() {
        return log.toString();
    }

    boolean ranOutOfMemory() {
        return log.indexOf("OutOfMemoryError") >= 0 || (!alive() && process.exitValue() == EXIT_OUT_OF_MEMORY);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
