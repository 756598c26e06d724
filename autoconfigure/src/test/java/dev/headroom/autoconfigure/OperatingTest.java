package dev.headroom.autoconfigure;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.headroom.HeadroomRoute;
import dev.headroom.Priority;
import dev.headroom.internal.actuate.MemoryEndpoint;
import dev.headroom.internal.actuate.MemoryWebExtension;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.report.RouteFigures;
import dev.headroom.testing.FakeReadings;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** What an operator does and sees through the endpoint, on a heap of 1000 MB in which 100 MB rests. */
@ExtendWith(OutputCaptureExtension.class)
class OperatingTest {

    private final FakeReadings readings = new FakeReadings();
    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(HeadroomAutoConfiguration.class))
            .withBean(Readings.class, () -> readings)
            .withBean(RequestMappingHandlerMapping.class)
            .withBean(Api.class)
            .withPropertyValues("management.endpoints.web.exposure.include=memory");

    private static int get(ApplicationContext context, String path, FilterChain handler)
            throws IOException, ServletException {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", path);
        request.setQueryString("token=s3cret");
        request.addHeader("X-Key", "abc");
        MockHttpServletResponse response = new MockHttpServletResponse();
        context.getBean("headroomFilter", FilterRegistrationBean.class)
                .getFilter()
                .doFilter(request, response, handler);
        return response.getStatus();
    }

    private static int get(ApplicationContext context, String path) throws IOException, ServletException {
        return get(context, path, (request, response) -> {});
    }

    private static WebEndpointResponse<Map<String, Object>> write(
            ApplicationContext context, String mode, String route, String cost, String priority) {
        return context.getBean(MemoryWebExtension.class).tune(mode, null, null, null, null, route, cost, priority);
    }

    private static Object read(ApplicationContext context, String expression) {
        return JsonPath.read(context.getBean(MemoryEndpoint.class).memory(), expression);
    }

    private static List<RouteFigures> routes(ApplicationContext context) {
        return context.getBean(Guard.class).routes();
    }

    @Test
    void aCostDeclaredAtRunTimeComesBeforeTheConfiguredOneUntilItIsRemoved() {
        runner.withPropertyValues("headroom.routes[0].path=/owners/**", "headroom.routes[0].cost=10MB")
                .run(context -> {
                    for (long cost : List.of(40L, 60L)) {
                        write(context, null, "GET /owners/{id}", cost + "MB", null);
                        get(context, "/owners/7");
                        assertThat(routes(context))
                                .extracting(RouteFigures::route, RouteFigures::cost)
                                .containsExactly(tuple("GET /owners/{id}", cost * MB));
                    }

                    write(context, null, "get /owners/{id}", null, null);
                    get(context, "/owners/7");
                    assertThat(routes(context))
                            .extracting(RouteFigures::route, RouteFigures::cost)
                            .containsExactly(tuple("* /owners/**", 10 * MB));
                });
    }

    @Test
    void aPriorityDeclaredAtRunTimeAppliesToTheNextRequest() {
        readings.live = 860 * MB;
        runner.run(context -> {
            await().until(() -> get(context, "/owners/7") == 503);

            assertThat(write(context, null, "/owners/**", null, "Critical").getBody())
                    .containsEntry("result", "* /owners/** now has critical priority and a learned cost.");
            assertThat(get(context, "/owners/7")).isEqualTo(200);
        });
    }

    @Test
    void aRouteAloneIsForgottenAndOthersAreNot() {
        runner.run(context -> {
            get(context, "/owners/7");
            get(context, "/elsewhere");
            var limiter = context.getBean(Guard.class).limiter();
            limiter.acquire(new Work(limiter.routes().named("job Reports.nightly", Route.LEARNED), 0, Priority.NORMAL))
                    .close();

            write(context, null, "/owners/**", null, null);
            write(context, null, "job Reports.nightly", null, null);

            assertThat(routes(context)).extracting(RouteFigures::route).containsExactly("GET (unmatched)");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                                | 40MB |        | needs a route
            /owners/**          | 40   |        | cost is '40', which has no unit
            /owners/**          | ""   |        | cost is '', which is neither
            /owners/**          | 2GB  |        | is not below the size of the heap
            /owners/**          |      | urgent | Write low, normal or critical
            FETCH /owners       | 40MB |        | 'FETCH', which is not an HTTP method
            /owners/{id         | 40MB |        | which is not a path pattern
            GET (unmatched)     | 40MB |        | which is not a path pattern
            job Reports.nightly | 40MB |        | send route alone
            /nowhere            |      |        | matches no route
            """)
    void aBadChangeOfARouteSaysWhyListsTheFieldsAndChangesNothing(
            String route, String cost, String priority, String why) {
        runner.run(context -> {
            var answer = write(context, "drill", route, cost, priority);

            assertThat(answer.getStatus()).isEqualTo(400);
            assertThat(answer.getBody().get("error")).asString().contains(why, "The fields are mode,");
            assertThat(context.getBean(Guard.class).snapshot().limits().mode()).isEqualTo(Mode.ENFORCE);
        });
    }

    @Test
    void aBadLimitKeepsAGoodRouteFromBeingDeclaredAndDeclarationsAreBounded() {
        runner.run(context -> {
            assertThat(write(context, "no such mode", "/first", "1MB", null).getStatus())
                    .isEqualTo(400);
            for (int i = 0; i < 100; i++) {
                assertThat(write(context, null, "/" + i, "1MB", null).getStatus())
                        .isEqualTo(200);
            }

            assertThat(write(context, null, "/more", "1MB", null).getBody().get("error"))
                    .asString()
                    .contains("the 100 routes");
            assertThat(write(context, null, "/7", "2MB", null).getStatus()).isEqualTo(200);
        });
    }

    @Test
    void aDeclaredCostThatCannotFitIsWarnedOfAtStartUpAndWhenItIsWritten(CapturedOutput output) {
        runner.withPropertyValues(
                        "export.cost=750MB",
                        "headroom.routes[0].path=/large",
                        "headroom.routes[0].cost=900MB",
                        "headroom.routes[1].path=/fits",
                        "headroom.routes[1].cost=750MB")
                .run(context -> assertThat(write(context, null, "/more", "750MB", "low")
                                .getBody()
                                .get("result"))
                        .asString()
                        .contains("has room for only"));

        assertThat(output.getAll())
                .contains(
                        "Api#export declares a cost of 750 MB, but at low priority",
                        "* /large declares a cost of 900 MB")
                .doesNotContain("/fits");
    }

    @Test
    void samplesShowWhichRequestsBehindACatchAllRunAndAreRefused() {
        runner.withPropertyValues("headroom.report.samples=true", "headroom.caller.header=X-Key")
                .run(context -> {
                    write(context, null, "/fhir/**", "40MB", null);
                    get(
                            context,
                            "/fhir/Patient/1",
                            (request, response) -> await().ignoreExceptions()
                                    .until(() -> read(context, "longestRunning[0].path")
                                            .equals("GET /fhir/Patient/1?token")));
                    write(context, "drill", null, null, null);
                    for (int i = 0; i < 3; i++) {
                        get(context, "/fhir/Observation");
                    }

                    await().ignoreExceptions()
                            .until(() ->
                                    read(context, "samples.paths[0].refused").equals(3L));
                    assertThat(read(context, "samples.paths[0].path")).isEqualTo("GET /fhir/Observation?token");
                    assertThat(read(context, "samples.callers[*].caller")).isEqualTo(List.of("ba7816bf"));
                    assertThat(read(context, "$").toString()).doesNotContain("s3cret");
                });
    }

    @Test
    void withoutSamplesNothingThatAClientSentIsShown(CapturedOutput output) {
        runner.run(context -> {
            write(context, null, "/fhir/**", "40MB", null);
            get(context, "/fhir/Patient/1", (request, response) -> {
                await().until(() -> read(context, "longestRunning.length()").equals(1));
                assertThat(read(context, "$").toString()).doesNotContain("Patient", "token", "127.0.0.1");
            });
            write(context, "drill", null, null, null);
            get(context, "/fhir/Patient/1");

            assertThat(read(context, "samples")).isEqualTo(Map.of("status", "off"));
        });
        assertThat(output.getAll()).doesNotContain("Patient");
    }

    @RestController
    static class Api {

        @GetMapping("/owners/{id}")
        void owner() {}

        @GetMapping("/export")
        @HeadroomRoute(priority = Priority.LOW, cost = "${export.cost:1MB}")
        void export() {}
    }
}
