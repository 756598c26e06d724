package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.headroom.StateChangedEvent;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.http.HttpServlet;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class EndpointTest {

    private static HttpResponse<String> tune(Http http, String json) {
        return http.send("POST", "/actuator/memory", json, "Content-Type", "application/json");
    }

    @Test
    void byDefaultItIsReadOnlyJsonAndABrowserGetsThePage() {
        try (Running app = Running.with()) {
            Http http = app.http();

            assertThat(http.memory("heap"))
                    .asInstanceOf(org.assertj.core.api.InstanceOfAssertFactories.MAP)
                    .containsOnlyKeys("max", "allocated", "presumableFree", "resting", "reserved", "limit");
            assertThat(http.get("/actuator/memory", "Accept", "*/*").body())
                    .startsWith("{\"state\":\"admitting\",\"mode\":\"enforce\",\"reason\":\"none\"");
            assertThat(http.get("/actuator/memory", "Accept", "text/html,application/xml;q=0.9,*/*;q=0.8")
                            .body())
                    .startsWith("<!DOCTYPE html>");
            assertThat(tune(http, "{\"mode\":\"drill\"}").statusCode()).isEqualTo(405);
        }
    }

    @Test
    void withWriteAccessItTunesAndABadValueChangesNothing(CapturedOutput output) {
        try (Running app = Running.with(List.of(OwnBeans.class), "management.endpoint.memory.access=unrestricted")) {
            Http http = app.http();
            HttpResponse<String> bad = tune(http, "{\"mode\":\"drill\",\"heapMinFree\":15}");
            assertThat(bad.statusCode()).isEqualTo(400);
            assertThat(bad.body()).contains("headroom.heap.min-free is '15'");
            assertThat(tune(http, "{\"mod\":\"drill\"}").statusCode()).isEqualTo(400);
            assertThat(http.status("/shop")).isEqualTo(200);

            assertThat(tune(http, "{\"mode\":\"drill\",\"heapMinFree\":\"64 mb\"}")
                            .statusCode())
                    .isEqualTo(200);
            assertThat(http.get("/shop").body()).isEqualTo("Ours: DRILL");
            assertThat(output.getAll())
                    .contains("mode=drill, heapMinFree=64 mb")
                    .doesNotContain("access=read-only");
            await().until(() -> output.getAll().contains("Heard REFUSING"));

            tune(http, "{\"mode\":\"observe\",\"heapMinFree\":\"99%\"}");
            await().until(() -> http.memory("reason").equals("heap"));
            assertThat(http.status("/shop")).isEqualTo(200);
            assertThat(http.memory("counts.wouldRefuse")).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"spring.mvc.problemdetails.enabled=true", "management.server.port=0"})
    void aBodyThatCannotBeBoundGetsTheFieldsAndOtherHandlersKeepTheirAnswer(String property) {
        try (Running app =
                Running.with(List.of(Orders.class), property, "management.endpoint.memory.access=unrestricted")) {
            Http actuator = property.startsWith("management") ? app.management() : app.http();

            for (String body : List.of("{\"routes\":[{\"path\":\"/shop\"}]}", "{\"routes\":\"/shop\"}", "{mode", "")) {
                HttpResponse<String> answer = tune(actuator, body);
                assertThat(answer.statusCode()).as(body).isEqualTo(400);
                assertThat(JsonPath.<String>read(answer.body(), "error")).contains("route with cost or priority");
            }
            HttpResponse<String> other =
                    app.http().send("POST", "/orders", "{mode", "Content-Type", "application/json");
            assertThat(other.statusCode()).isEqualTo(400);
            assertThat(other.body()).doesNotContain("The fields are");
        }
    }

    @Test
    void aServletsRouteCanBeDeclaredAsTheEndpointShowsIt() {
        try (Running app = Running.with(List.of(CatchAll.class), "management.endpoint.memory.access=unrestricted")) {
            Http http = app.http();
            http.get("/fhir/Patient/1");
            assertThat(http.memory("routes[0].route")).isEqualTo("GET /fhir/*");

            tune(http, "{\"route\":\"GET /fhir/*\",\"cost\":\"1MB\"}");
            http.get("/fhir/Patient/1");
            assertThat(http.memory("routes[?(@.declared == true)].route")).isEqualTo(List.of("GET /fhir/**"));
        }
    }

    @Test
    void anEndpointThatIsOffByDefaultIsExplainedAtStartUp(CapturedOutput output) {
        try (Running app = Running.with("management.endpoints.enabled-by-default=false")) {
            boolean served = app.http().status("/actuator/memory") == 200;

            assertThat(output.getAll())
                    .contains(served ? "Live state: /actuator/memory" : "enabled-by-default is false")
                    .doesNotContain("exposure.include");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "management.endpoints.access.default=unrestricted",
                "management.endpoints.enabled-by-default=true",
                "management.endpoint.memory.enabled=true"
            })
    void writingThatAnotherKeyHasOpenedGetsOneWarning(String property, CapturedOutput output) {
        try (Running app = Running.with(property)) {
            boolean open = tune(app.http(), "{\"mode\":\"observe\"}").statusCode() == 200;

            assertThat(output.getAll().lines().filter(line -> line.contains("memory.access=read-only")))
                    .hasSize(open ? 1 : 0);
            assertThat(open || !property.contains("access.default")).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"include=livenessState,memory", "exclude=memory"})
    void theOffSwitchStartsThoughAHealthGroupNamesMemory(String members) {
        try (Running app =
                Running.with("headroom.enabled=false", "management.endpoint.health.group.liveness." + members)) {
            assertThat(app.http().json("/actuator/health/liveness", "status")).isEqualTo("UP");
        }
    }

    @RestController
    static class Orders {

        @PostMapping("/orders")
        void add(@RequestBody Map<String, String> order) {}
    }

    static class CatchAll {

        @Bean
        ServletRegistrationBean<HttpServlet> fhir() {
            return new ServletRegistrationBean<>(new HttpServlet() {}, "/fhir/*");
        }
    }

    static class OwnBeans {

        @Bean
        RefusalWriter writer() {
            return (request, response, reason) -> response.getWriter().write("Ours: " + reason);
        }

        @org.springframework.context.event.EventListener
        void on(StateChangedEvent event) {
            System.out.println("Heard " + event.state());
        }
    }
}
