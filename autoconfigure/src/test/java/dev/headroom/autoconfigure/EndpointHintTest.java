package dev.headroom.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.env.MockEnvironment;

class EndpointHintTest {

    private final MockEnvironment environment = new MockEnvironment();

    @ParameterizedTest
    @CsvSource({
        "management.endpoints.enabled-by-default, false",
        "management.endpoints.access.default, none",
        "management.endpoints.access.max-permitted, NONE",
        "management.endpoint.memory.access, none",
        "management.endpoint.memory.enabled, false",
        "management.endpoints.web.exposure.exclude, 'env,memory'",
        "management.server.port, -1"
    })
    void anExposedEndpointThatAnotherKeyHidesIsExplainedByThatKey(String key, String value) {
        environment
                .withProperty("management.endpoints.web.exposure.include", "health,memory")
                .setProperty(key, value);

        assertThat(new EndpointHint(environment).sentence(EndpointPaths.NONE))
                .contains(key)
                .doesNotContain("exposure.include");
    }

    @Test
    void aDefaultThatTheEndpointsOwnKeyOverridesIsNotBlamed() {
        environment.setProperty("management.endpoints.access.default", "none");
        environment.setProperty("management.endpoint.memory.access", "read-only");

        assertThat(new EndpointHint(environment).sentence(EndpointPaths.NONE))
                .endsWith("add 'memory' to management.endpoints.web.exposure.include");
    }

    @Test
    void withoutTheActuatorItsStarterIsNamed() {
        assertThat(new EndpointHint(environment).sentence(null)).contains("spring-boot-starter-actuator");
    }
}
