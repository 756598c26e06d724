package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static dev.headroom.integration.jobs.Service.freePort;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Debian's RabbitMQ, with its own port mapper. All three ports are on loopback, and all files in one folder. */
final class RabbitServer implements AutoCloseable {

    private static final Path PROGRAM = Path.of("/usr/lib/rabbitmq/bin/rabbitmq-server");

    private final List<Process> processes = new ArrayList<>();
    private final int port = freePort();

    RabbitServer(Path folder) throws IOException {
        // In CI it is installed, so its absence is a failure there.
        assumeTrue(Files.isExecutable(PROGRAM) || System.getenv("CI") != null, "rabbitmq-server is not installed");
        String mapperPort = String.valueOf(freePort());
        Path settings = Files.writeString(folder.resolve("rabbitmq.conf"), """
                listeners.tcp.1 = 127.0.0.1:%d
                distribution.listener.interface = 127.0.0.1
                """.formatted(port));
        Map<String, String> environment = new HashMap<>();
        environment.put("HOME", folder.toString());
        environment.put("ERL_EPMD_ADDRESS", "127.0.0.1");
        environment.put("ERL_EPMD_PORT", mapperPort);
        environment.put(
                "ERL_AFLAGS", "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +S 1:1 +sbwt none");
        environment.put("RABBITMQ_NODENAME", "headroom@localhost");
        environment.put("RABBITMQ_DIST_PORT", String.valueOf(freePort()));
        environment.put("RABBITMQ_CONFIG_FILE", settings.toString());
        environment.put(
                "RABBITMQ_CONF_ENV_FILE", folder.resolve("no-environment").toString());
        environment.put(
                "RABBITMQ_ENABLED_PLUGINS_FILE", folder.resolve("no-plugins").toString());
        environment.put("RABBITMQ_MNESIA_BASE", folder.resolve("data").toString());
        environment.put("RABBITMQ_LOG_BASE", folder.resolve("logs").toString());
        Path log = folder.resolve("server.log");
        try {
            launch(environment, folder.resolve("epmd.log"), "epmd", "-port", mapperPort);
            Process server = launch(environment, log, PROGRAM.toString());
            eventually(() -> !server.isAlive() || Files.readString(log).contains("completed with"));
            assertThat(server.isAlive()).as(Files.readString(log)).isTrue();
        } catch (IOException | RuntimeException | AssertionError failure) {
            close();
            throw failure;
        }
    }

    int port() {
        return port;
    }

    private Process launch(Map<String, String> environment, Path log, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(log.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        processes.add(0, process);
        return process;
    }

    @Override
    public void close() {
        for (Process process : processes) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
    }
}
