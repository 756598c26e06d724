package dev.headroom.internal.servlet;

import static dev.headroom.testing.FakeReadings.MAX;
import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.headroom.Priority;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Routes;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.internal.settings.HeadroomProperties;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.io.ByteArrayResource;

class RouteYamlTest {

    private final HandlerPatterns handlers = new HandlerPatterns("");
    private final RouteRules rules = new RouteRules(List.of(), new Routes(), MAX, List::of);
    private final RouteYaml yaml = new RouteYaml(rules, MAX);
    private final List<RouteYaml.Learned> learned = new ArrayList<>();

    RouteYamlTest() {
        yaml.use(handlers);
    }

    private void handler(String pattern, Declaration declared) {
        handlers.add(new Handler(Set.of("GET"), pattern, declared, null));
    }

    private void learn(String route, long cost) {
        learned.add(new RouteYaml.Learned(route, cost, cost, true));
    }

    /** Binds the text as Boot would if it stood in application.yml. */
    private List<Rule> pasted() throws IOException {
        ByteArrayResource file = new ByteArrayResource(yaml.text(learned).getBytes(StandardCharsets.UTF_8));
        Binder binder =
                new Binder(ConfigurationPropertySources.from(new YamlPropertySourceLoader().load("pasted", file)));
        return Rule.parse(
                binder.bind("headroom", HeadroomProperties.class).get().routes(), MAX);
    }

    @Test
    void pastedEntriesBindWithTheLearnedCostAndThePriorityInForce() throws IOException {
        handler("/it's/{id:\\d+}", new Declaration(Priority.LOW, Route.LEARNED, false));
        handler("/pay", Declaration.NONE);
        handler("/light", Declaration.NONE);
        rules.declare("/pay/**", null, "critical");
        learn("GET /it's/{id:\\d+}", 40 * MB + 1);
        learn("GET /pay", 80 * MB);
        learn("GET /light", MB);

        assertThat(pasted())
                .extracting(Rule::name, Rule::priority)
                .containsExactly(tuple("GET /pay", Priority.CRITICAL), tuple("GET /it's/{id:\\d+}", Priority.LOW));
        assertThat(pasted().get(1).cost()).isEqualTo(41 * MB);
    }

    @Test
    void aNarrowerHandlerGetsAnEntryAheadThatKeepsItAsItIs() throws IOException {
        handler("/owners/{id}", Declaration.NONE);
        handler("/owners/new", Declaration.NONE);
        handler("/owners/**", Declaration.NONE);
        learn("GET /owners/{id}", 40 * MB);

        assertThat(pasted())
                .extracting(Rule::name, rule -> rule.cost() == Route.LEARNED)
                .containsExactly(tuple("GET /owners/new", true), tuple("GET /owners/{id}", false));
    }

    @Test
    void jobsCatchAllsAndPatternsThatWouldEndAnExemptionAreLeftOut() {
        handler("/files/**", Declaration.NONE);
        handler("/items/{id}", Declaration.NONE);
        handler("/items/free", new Declaration(Priority.NORMAL, Route.LEARNED, true));

        List.of("job Reports.nightly", "GET /fhir/*", "GET /files/**", "GET /items/{id}")
                .forEach(route -> learn(route, 40 * MB));

        assertThat(yaml.text(learned)).isEmpty();
    }

    @Test
    void aCostThatIsUnconfirmedOrUnevenGetsACommentAndStillBinds() throws IOException {
        handler("/a", Declaration.NONE);
        handler("/b", Declaration.NONE);
        learned.add(new RouteYaml.Learned("GET /a", 40 * MB, 40 * MB, false));
        learned.add(new RouteYaml.Learned("GET /b", 40 * MB, MB, true));

        assertThat(yaml.text(learned)).contains("# No recent collection", "# Some of its requests cost less");
        assertThat(pasted()).hasSize(2);
    }
}
