package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.springframework.util.FileSystemUtils;

/** Programs that a test has started, with their files in one temporary folder. Closing it ends them all. */
final class Programs implements AutoCloseable {

    static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path folder = Files.createTempDirectory("headroom-stops");
    private final List<Process> started = new ArrayList<>();

    Programs() throws IOException {
        // PostgreSQL and nginx's workers run as other users.
        assertThat(folder.toFile().setExecutable(true, false)).isTrue();
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    Path folder(String name) throws IOException {
        return Files.createDirectories(folder.resolve(name));
    }

    /** Runs a program to its end. */
    void run(String name, List<String> command) throws IOException {
        assertThat(start(name, command).onExit().join().exitValue())
                .as(output(name))
                .isZero();
    }

    /** Starts a server, and waits until it has printed that it is ready. */
    void serve(String name, String ready, List<String> command) throws IOException {
        Process process = start(name, command);
        await().atMost(Duration.ofMinutes(2))
                .until(() -> !process.isAlive() || output(name).contains(ready));
        assertThat(process.isAlive()).as(output(name)).isTrue();
    }

    private Process start(String name, List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start();
        started.add(process);
        return process;
    }

    String output(String name) {
        return contentOf(folder.resolve(name + ".log").toFile());
    }

    @Override
    public void close() throws IOException {
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroy();
            process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
            children.forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
        FileSystemUtils.deleteRecursively(folder);
    }
}
