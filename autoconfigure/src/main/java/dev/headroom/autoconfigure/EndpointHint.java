package dev.headroom.autoconfigure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Says at start-up where the live state is, or else what keeps the endpoint from being served. */
final class EndpointHint {

    private static final String ACCESS = "management.endpoint.memory.access";
    private static final String ENABLED = "management.endpoint.memory.enabled";
    private static final String MOST_ACCESS = "management.endpoints.access.max-permitted";
    private static final String INCLUDE = "management.endpoints.web.exposure.include";
    private static final String EXCLUDE = "management.endpoints.web.exposure.exclude";
    private static final String PORT = "management.server.port";

    private final Binder binder;

    EndpointHint(Environment environment) {
        this.binder = Binder.get(environment);
    }

    /** @param paths is null without the actuator */
    String sentence(@Nullable EndpointPaths paths) {
        if (paths == null) {
            return "To see the live state, add spring-boot-starter-actuator";
        }
        if (value(PORT).startsWith("-")) {
            return "To see the live state, remove " + PORT + "=" + value(PORT);
        }
        if (paths.memory() != null) {
            return "Live state: " + paths.memory();
        }
        List<String> steps = new ArrayList<>();
        if (!names(INCLUDE)) {
            steps.add("add 'memory' to " + INCLUDE);
        }
        if (names(EXCLUDE)) {
            steps.add("change " + EXCLUDE + ", which leaves 'memory' out");
        }
        accessStep().ifPresent(steps::add);
        if (steps.isEmpty()) {
            return "The memory endpoint is enabled, but the actuator does not serve it over HTTP here";
        }
        return "To see the live state, " + String.join(", and ", steps);
    }

    /** The endpoint's own keys come before the defaults, and the cap applies to both. */
    private Optional<String> accessStep() {
        if (denies(MOST_ACCESS)) {
            return Optional.of("set " + MOST_ACCESS + "=read-only");
        }
        for (String own : List.of(ACCESS, ENABLED)) {
            if (denies(own)) {
                return Optional.of("replace " + own + "=" + value(own) + " with " + ACCESS + "=read-only");
            }
            if (!value(own).isEmpty()) {
                return Optional.empty();
            }
        }
        return Stream.of("management.endpoints.access.default", "management.endpoints.enabled-by-default")
                .filter(this::denies)
                .map(key -> "set " + ACCESS + "=read-only, because " + key + " is " + value(key))
                .findFirst();
    }

    private boolean denies(String key) {
        return value(key).matches("(?i)none|false|off|no|0");
    }

    private boolean names(String key) {
        return binder.bind(key, Bindable.listOf(String.class)).orElseGet(List::of).stream()
                .anyMatch(id -> id.equals("*") || id.equalsIgnoreCase("memory"));
    }

    private String value(String key) {
        return binder.bind(key, String.class).orElseGet(() -> "").strip();
    }
}
