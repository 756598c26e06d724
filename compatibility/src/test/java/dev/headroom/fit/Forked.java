package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JVM of its own, whose output is kept in a file. */
public final class Forked implements AutoCloseable {

    private final Path log = Files.createTempFile(Path.of("target"), "forked-", ".log");
    private final Process process;

    public Forked(List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dserver.port=0",
                "-Dserver.address=127.0.0.1"));
        command.addAll(arguments);
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Returns the test class path without the jars whose names match. */
    public static List<String> classPathWithout(String jars) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !Path.of(entry).getFileName().toString().matches(jars))
                .toList();
    }

    /** Waits for a line, and returns its first group. */
    public String awaitLine(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(Duration.ofMinutes(2))
                .until(() -> !process.isAlive() || pattern.matcher(output()).find());
        Matcher line = pattern.matcher(output());
        assertThat(line.find()).as(output()).isTrue();
        return line.group(1);
    }

    Http http() {
        return new Http(Integer.parseInt(awaitLine("started on port (\\d+)")));
    }

    public String output() {
        return org.assertj.core.api.Assertions.contentOf(log.toFile());
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
