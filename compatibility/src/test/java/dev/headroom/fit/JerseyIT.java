package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.fit.jersey.JerseyService;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In a JVM of its own, since Jersey serves the actuator only where there is no Spring MVC. */
class JerseyIT {

    @ParameterizedTest
    @CsvSource({"/annotated, spring.jersey.type=servlet", "/api, spring.jersey.application-path=/api"})
    void probesAreExemptAndATemplateIsARoute(String prefix, String property) throws IOException {
        List<String> classPath = Forked.classPathWithout(
                ".*(webmvc|(spring|boot|starter)-security|webflux|reactor|netty-|hibernate-core).*");
        try (Forked service = new Forked(List.of(
                "-D" + property,
                "-Dheadroom.mode=drill",
                "-Dmanagement.endpoint.health.probes.enabled=true",
                "-Dmanagement.endpoints.web.exposure.include=health,memory",
                "-cp",
                String.join(File.pathSeparator, classPath),
                JerseyService.class.getName()))) {
            Http http = service.http();

            assertThat(Stream.of("/items/free", "/actuator/health/liveness").map(path -> http.status(prefix + path)))
                    .containsOnly(200);
            assertThat(Stream.of("/items/7", "/items/files/a/b").map(path -> http.status(prefix + path)))
                    .containsOnly(503);
            String report = http.get(prefix + "/actuator/memory", "Accept", "application/json")
                    .body();
            assertThat(report).contains("GET " + prefix + "/items/{id}", "GET " + prefix + "/items/files/{*name}");
            assertThat(http.get(prefix + "/actuator/memory").body()).startsWith("{");
            assertThat(http.get(prefix + "/actuator/memory", "Accept", "text/html,*/*;q=0.8")
                            .body())
                    .startsWith("<!DOCTYPE");
        }
    }
}
