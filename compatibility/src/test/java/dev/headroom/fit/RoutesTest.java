package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.HeadroomRoute;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;

/** How the routes of Spring MVC are found, and what their handlers declare. */
class RoutesTest {

    @Test
    void anExemptionHoldsFromTheFirstRequestAndReachesNoOtherHandler() {
        try (Running app = Running.with(List.of(Declared.class), Running.DRILL, "headroom.routes[0].path=/ruled")) {
            Http http = app.http();

            assertThat(http.status("/free")).isEqualTo(200);
            assertThat(http.status("/free?format=xlsx")).isEqualTo(503);
            assertThat(http.send("HEAD", "/shop/1", "").statusCode()).isEqualTo(200);
            assertThat(http.status("/shop/1")).isEqualTo(503);
            assertThat(http.status("/ruled")).isEqualTo(503);
        }
    }

    @Test
    void aCostHoldsFromTheFirstRequest() {
        try (Running app = Running.with(List.of(Declared.class), "report.cost=12MB")) {
            Http http = app.http();

            assertThat(http.status("/free?format=xlsx")).isEqualTo(200);
            assertThat(http.memory("routes[?(@.declared)].cost")).isEqualTo(List.of(12 << 20));
        }
    }

    @Test
    void aBadCostStopsStartUpWithTheMethodsName() {
        assertThatThrownBy(() -> Running.with(List.of(Declared.class), "report.cost=12"))
                .hasStackTraceContaining("Declared#workbook is '12', which has no unit");
    }

    @Test
    void aHandlerForEveryPathPutsNoClientsTextInTheEndpoint() {
        try (Running app = Running.with(List.of(ByUrl.class))) {
            Http http = app.http();

            assertThat(IntStream.range(0, 600).map(i -> http.status("/secret" + i)))
                    .containsOnly(200);
            assertThat(IntStream.range(0, 2).map(i -> http.status("/function/" + i)))
                    .containsOnly(200);

            assertThat(http.memory("routes[*].route").toString())
                    .contains("{id}")
                    .doesNotContain("secret");
        }
    }

    @RestController
    @HeadroomRoute(exempt = true)
    static class Declared {
        @GetMapping({"/free", "/ruled"})
        void free() {}

        @GetMapping(path = "/free", params = "format=xlsx")
        @HeadroomRoute(cost = "${report.cost:1MB}")
        void workbook() {}

        @RequestMapping(path = "/shop/{id}", method = RequestMethod.HEAD)
        void exists() {}
    }

    static class ByUrl {
        @Bean
        SimpleUrlHandlerMapping everything() {
            HttpRequestHandler handler = (request, response) -> response.setStatus(200);
            return new SimpleUrlHandlerMapping(Map.of("/*", handler), 100);
        }

        @Bean
        RouterFunction<ServerResponse> function() {
            return RouterFunctions.route()
                    .GET("/function/{id}", request -> ServerResponse.ok().build())
                    .build();
        }
    }
}
