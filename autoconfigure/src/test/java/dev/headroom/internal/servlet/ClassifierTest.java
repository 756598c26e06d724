package dev.headroom.internal.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.HeadroomRoute;
import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.internal.settings.HeadroomProperties;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.ServerResponse;

class ClassifierTest {

    private final Routes routes = new Routes();
    private final HandlerPatterns handlers = new HandlerPatterns("");
    private final Classifier classifier = new Classifier(
            List.of(Rule.pattern("key", "/actuator/health/**")),
            new RouteRules(
                    Rule.parse(
                            List.of(
                                    new HeadroomProperties.Rule("/orders/export", List.of("get"), Priority.LOW, "8MB"),
                                    new HeadroomProperties.Rule("pay/**", List.of(), Priority.CRITICAL, null)),
                            1L << 30),
                    routes,
                    1L << 30,
                    List::of),
            handlers,
            routes,
            request -> request.getHeader("Urgent") != null ? Priority.CRITICAL : null);

    ClassifierTest() {
        handlers.add(new Handler(Set.of("GET"), "/orders/{id}"));
        handlers.add(new Handler(Set.of("GET"), "/orders/latest"));
        handlers.add(new Handler(Set.of(), "/{shop}/items/{slug}"));
    }

    private Classifier.Match match(String method, String uri) {
        return classifier.match(new MockHttpServletRequest(method, uri));
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /orders/17, GET /orders/{id}",
        "HEAD, /orders/17;v=1, GET /orders/{id}",
        "GET, /orders/latest, GET /orders/latest",
        "GET, /orders/export, GET /orders/export",
        "PUT, /orders/items/red-pot, PUT /{shop}/items/{slug}",
        "POST, /orders/17, POST (unmatched)",
        "BREW, /wp-login.php, OTHER (unmatched)",
        "GET, /orders/17/, GET (unmatched)",
        "GET, /orders/, GET (unmatched)",
        "GET, /orders/%6Catest, GET /orders/latest",
        "GET, /orders/a..b, GET /orders/{id}",
        "GET, /actuator/health/%zz, GET (unmatched)",
        "GET, /actuator/health/..%2Fshop, GET (unmatched)",
        "GET, /bad%zz, GET (unmatched)",
        "GET, /actuator-report, GET (unmatched)",
        "GET, /actuator/health/../../shop, GET (unmatched)",
        "GET, /actuator/health/%2e%2e;x/shop, GET (unmatched)"
    })
    void aRouteIsTheMethodAndTheHandlersPattern(String method, String uri, String route) {
        assertThat(match(method, uri).route().name()).isEqualTo(route);
    }

    @Test
    void priorityComesFromTheResolverAndThenFromTheRules() {
        MockHttpServletRequest urgent = new MockHttpServletRequest("GET", "/orders/export");
        urgent.addHeader("Urgent", "yes");

        assertThat(Stream.of(
                                classifier.match(urgent),
                                match("GET", "/orders/export"),
                                match("POST", "/orders/export"),
                                match("POST", "/pay/1"))
                        .map(Classifier.Match::priority))
                .containsExactly(Priority.CRITICAL, Priority.LOW, Priority.NORMAL, Priority.CRITICAL);
    }

    @Test
    @HeadroomRoute(priority = Priority.LOW)
    void aHandlersPriorityHoldsUnlessARuleMatches(TestInfo test) {
        Declaration low = new Declaration.Reader(new MockEnvironment(), 1L << 30)
                .of(getClass(), test.getTestMethod().orElseThrow());
        handlers.add(new Handler(Set.of(), "/{what}/later", low, null));

        assertThat(match("POST", "/send/later").priority()).isEqualTo(Priority.LOW);
        assertThat(match("POST", "/pay/later").priority()).isEqualTo(Priority.CRITICAL);
    }

    @Test
    void aResolvedPriorityDoesNotReachTheNextRequest() {
        MockHttpServletRequest urgent = new MockHttpServletRequest("GET", "/orders/1");
        urgent.addHeader("Urgent", "yes");

        assertThat(classifier.match(urgent).priority()).isEqualTo(Priority.CRITICAL);
        assertThat(match("GET", "/orders/1").priority()).isEqualTo(Priority.NORMAL);
    }

    @Test
    void aRuleWithoutACostOverridesAHandlersCostOnlyOnItsOwnPaths() {
        handlers.add(new Handler(Set.of(), "/{what}/big", new Declaration(Priority.LOW, 1024, false), null));

        assertThat(match("GET", "/send/big").route()).isSameAs(routes.named("GET /{what}/big", 1024));
        assertThat(match("GET", "/pay/big").route()).isSameAs(routes.named("GET /{what}/big", Route.LEARNED));
        assertThat(match("PUT", "/send/big").route()).isSameAs(routes.named("PUT /{what}/big", 1024));
    }

    @Test
    void anExemptHandlerIsExemptUnlessARuleMatches() {
        handlers.add(new Handler(Set.of(), "/{what}/ping", new Declaration(Priority.LOW, Route.LEARNED, true), null));

        assertThat(match("GET", "/actuator/health")).isNull();
        assertThat(match("GET", "/send/ping")).isNull();
        assertThat(match("GET", "/pay/ping")).isNotNull();
    }

    @Test
    void aHandlerWithAConditionWinsOnlyWhenTheConditionHolds() {
        Handler.Condition csv = new Handler.Condition("[csv]", request -> request.getParameter("csv") != null);
        handlers.add(new Handler(Set.of("GET"), "/orders/{id}", Declaration.NONE, csv));
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/orders/1");
        request.addParameter("csv", "");

        assertThat(classifier.match(request).route().name()).isEqualTo("GET /orders/{id} [csv]");
        assertThat(match("GET", "/orders/1").route().name()).isEqualTo("GET /orders/{id}");
    }

    @ParameterizedTest
    @CsvSource({"/orders/1, false", "/files/a/b, true", "/docs/a, true", "/nowhere, true"})
    void aRouteIsACatchAllIfItHasNoHandlerOrEndsInAWildcard(String uri, boolean catchAll) {
        handlers.add(new Handler(Set.of(), "/files/**"));
        handlers.add(new Handler(Set.of(), "/docs/{*rest}"));

        assertThat(match("GET", uri).catchAll()).isEqualTo(catchAll);
    }

    @Test
    void aMillionDistinctUrlsMakeTwoRoutes() {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/");
        Set<Route> seen = new HashSet<>();
        for (int i = 0; i < 1_000_000; i++) {
            request.setRequestURI((i % 2 == 0 ? "/orders/" : "/scan-") + i);
            seen.add(classifier.match(request).route());
        }
        assertThat(seen)
                .extracting(Route::name)
                .containsOnly("GET /orders/{id}", "GET (unmatched)")
                .hasSize(2);
    }

    @Test
    void thePatternOfARouterFunctionIsLearnedFromItsFirstRequest() {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/fn/1");
        request.setAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE, "/fn/{id}");
        classifier.learn(request);
        assertThat(match("GET", "/fn/2").known()).isFalse();

        HandlerFunction<ServerResponse> function = any -> ServerResponse.ok().build();
        request.setAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE, function);
        classifier.learn(request);

        assertThat(match("GET", "/fn/2").route().name()).isEqualTo("GET /fn/{id}");
    }
}
