package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;

/** Paths, ports, threads and lifecycles as applications set them. */
class LayoutTest {

    @Test
    void probesAnswerUnderAContextPathAServletPathAndABasePathWithLazyInitialisation() {
        try (Running app = Running.with(
                Running.DRILL,
                "server.servlet.context-path=/app",
                "spring.mvc.servlet.path=/api",
                "management.endpoints.web.base-path=/manage",
                "spring.main.lazy-initialization=true",
                "management.endpoint.health.probes.add-additional-paths=true")) {
            Http http = app.http();

            assertThat(Stream.of("/manage/health", "/manage/health/liveness", "/manage/memory", "/livez", "/readyz")
                            .map(path -> http.status("/app/api" + path)))
                    .containsOnly(200);
            assertThat(Stream.of("/shop/1", "/actuator/health").map(path -> http.status("/app/api" + path)))
                    .containsOnly(503);
            assertThat(http.json("/app/api/manage/memory", "routes[*].route").toString())
                    .contains("api", "{id}");
        }
    }

    @Test
    void aManagementPortAnswersAndLendsNoExemptionToTheMainPort() {
        try (Running app = Running.with(
                Running.DRILL,
                "management.server.port=0",
                "management.server.address=127.0.0.1",
                "management.endpoint.health.probes.add-additional-paths=true")) {
            assertThat(app.management().json("/actuator/health", "components.memory.details.state"))
                    .isEqualTo("refusing");
            assertThat(app.management()
                            .get("/actuator/memory", "Accept", "text/html")
                            .body())
                    .contains("<title>Headroom");
            assertThat(app.http().status("/livez")).isEqualTo(200);
            assertThat(app.http().status("/actuator/health")).isEqualTo(503);
        }
    }

    @Test
    void aGracefulShutdownLetsAnAdmittedRequestFinish() {
        Running app = Running.with("server.shutdown=graceful");
        Http http = app.http();
        Fixture.Api api = app.api();
        ApplicationAvailability availability = app.context().getBean(ApplicationAvailability.class);
        CompletableFuture<HttpResponse<String>> response = http.later("GET", "/work/blocking", "");
        await().until(() -> http.memory("counts.inFlight").equals(1));

        CompletableFuture<Void> closing = CompletableFuture.runAsync(app::close);
        await().until(() -> availability.getReadinessState() == ReadinessState.REFUSING_TRAFFIC);
        api.finish.countDown();

        assertThat(response.join().body()).isEqualTo("finished true");
        closing.join();
    }

    /** On a JDK without virtual threads that setting does nothing, and this covers a small pool of threads. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void waitersLeaveThreadsForCheapRequestsAndProbes(boolean virtual) {
        try (Running app = Running.with(
                "server.tomcat.threads.max=20",
                "server.jetty.threads.max=20",
                "spring.threads.virtual.enabled=" + virtual,
                "headroom.max-wait=20s",
                "headroom.routes[0].path=/work/**",
                "headroom.routes[0].cost=45%")) {
            Http http = app.http();
            List<CompletableFuture<HttpResponse<String>>> crowd = Stream.generate(
                            () -> http.later("GET", "/work/blocking", ""))
                    .limit(250)
                    .toList();
            await().until(() -> crowd.stream().anyMatch(Future::isDone));

            assertThat(http.status("/shop")).isEqualTo(200);
            assertThat(http.status("/actuator/health")).isEqualTo(200);
            await().until(() -> (int) http.memory("counts.waiting") > 0);
            app.api().finish.countDown();
            assertThat(crowd.stream().map(response -> response.join().statusCode()))
                    .containsOnly(200, 503);
        }
    }

    @Test
    void aReactiveApplicationGetsHealthTheEndpointAndTheApi() {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Reactive.class)
                .web(WebApplicationType.REACTIVE)
                .run(
                        "--server.port=0",
                        "--server.address=127.0.0.1",
                        "--management.endpoint.health.show-details=always",
                        "--management.endpoints.web.exposure.include=health,memory")) {
            Http http = new Running(context).http();

            assertThat(http.json("/actuator/health", "components.memory.status"))
                    .isEqualTo("UP");
            assertThat(http.memory("state")).isEqualTo("admitting");
            assertThat(context.getBean(Headroom.class).tryReserve(1).granted()).isTrue();
        }
    }

    @EnableAutoConfiguration
    static class Reactive {

        @Bean
        SecurityWebFilterChain open(ServerHttpSecurity http) {
            return http.build();
        }
    }
}
