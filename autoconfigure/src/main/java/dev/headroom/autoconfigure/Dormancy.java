package dev.headroom.autoconfigure;

import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.settings.HeadroomProperties;
import java.util.Arrays;
import java.util.List;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Whether the beans are there but do nothing. That is so in a test that does not ask for Headroom, since a test JVM's heap
 * is full of other contexts. It is also how the off switch works after AOT processing has fixed the beans.
 */
record Dormancy(boolean dormant) {

    /** The end of the names that Spring's test framework gives a test's own properties. Boot always adds one. */
    private static final String OF_TEST = " Test Properties";

    static Dormancy of(HeadroomProperties properties, ConfigurableEnvironment environment) {
        List<PropertySource<?>> ofTest = environment.getPropertySources().stream()
                .filter(source -> source.getName().endsWith(OF_TEST))
                .toList();
        boolean asked = properties.mode() == Mode.DRILL || ofTest.stream().anyMatch(Dormancy::namesHeadroom);
        return new Dormancy(!properties.enabled() || !ofTest.isEmpty() && !asked);
    }

    private static boolean namesHeadroom(PropertySource<?> source) {
        return source instanceof EnumerablePropertySource<?> listed
                && Arrays.stream(listed.getPropertyNames()).anyMatch(name -> name.startsWith("headroom."));
    }
}
