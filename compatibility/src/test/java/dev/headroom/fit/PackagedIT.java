package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.service.Service;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The main job, with a real small heap, in the ways that an application is packaged and run. */
class PackagedIT {

    private static final String TEST_ONLY =
            ".*((spring|boot|starter)-security|webflux|jersey|hibernate|spring-(orm|jdbc|tx)|reactor|netty-|test).*";

    private static Forked start(String... arguments) throws IOException {
        return new Forked(Stream.concat(
                        Stream.of("-Xmx96m", "-XX:+ExitOnOutOfMemoryError", "-Dheadroom.exclude-paths=/release"),
                        Stream.of(arguments))
                .toList());
    }

    private static void refusesAndRecovers(Http http) {
        assertThat(IntStream.range(0, 100)
                        .map(i -> http.status("/keep"))
                        .filter(status -> status != 200)
                        .findFirst())
                .hasValue(503);
        assertThat(http.status("/release")).isEqualTo(200);
        await().until(() -> http.status("/hello") == 200);
    }

    @Test
    void theJarWithAotProcessingRefusesAndRecovers() throws IOException {
        try (Forked service = start("-Dspring.aot.enabled=true", "-jar", "target/service.jar")) {
            refusesAndRecovers(service.http());
            assertThat(service.output()).contains("AOT-processed");
        }
    }

    @Test
    void theOffSwitchWorksAfterAotProcessing() throws IOException {
        try (Forked service = start(
                "-Dspring.aot.enabled=true",
                "-Dheadroom.enabled=false",
                "-Dheadroom.mode=drill",
                "-jar",
                "target/service.jar")) {
            assertThat(service.http().status("/hello")).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @CsvSource({"true, true, true", "true, false, false", "false, true, false"})
    void afterAotProcessingEachSwitchKeepsTheAgentOut(boolean enabled, boolean stopping, boolean sought)
            throws IOException {
        // This stands for the agent, which the service does not have. Headroom says so when it fails to load it.
        Path agent = Files.createDirectories(Path.of("target/broken-agent/dev/headroom/agent"));
        Files.write(agent.resolve("Agent.class"), new byte[0]);
        try (Forked service = start(
                "-Dspring.aot.enabled=true",
                "-Dheadroom.enabled=" + enabled,
                "-Dheadroom.stop.enabled=" + stopping,
                "--limit-modules=java.se,jdk.unsupported,jdk.net",
                "-cp",
                "target/service.jar" + File.pathSeparator + "target/broken-agent",
                "org.springframework.boot.loader.launch.JarLauncher")) {
            assertThat(service.http().status("/hello")).isEqualTo(200);
            assertThat(service.output().contains("lacks the modules [jdk.management, jdk.jfr]"))
                    .as(service.output())
                    .isEqualTo(sought);
        }
    }

    @Test
    void withoutActuatorAndMicrometerTheFilterStillWorks() throws IOException {
        List<String> classPath = Forked.classPathWithout(
                TEST_ONLY + "|.*(actuator|boot-health|boot-micrometer|micrometer-core|micrometer-jakarta).*");
        try (Forked service = start("-cp", String.join(File.pathSeparator, classPath), Service.class.getName())) {
            refusesAndRecovers(service.http());
        }
    }

    @Test
    void withoutTheJdkManagementModuleItStillWorks() throws IOException {
        try (Forked service =
                start("--limit-modules", "java.se,jdk.unsupported,jdk.net", "-jar", "target/service.jar")) {
            refusesAndRecovers(service.http());
            assertThat(service.output()).doesNotContain("could not read");
        }
    }
}
