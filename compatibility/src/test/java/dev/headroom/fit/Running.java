package dev.headroom.fit;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The {@link Fixture} on a real server in this JVM. */
record Running(ConfigurableApplicationContext context) implements AutoCloseable {

    static final String DRILL = "headroom.mode=drill";

    static Running with(String... properties) {
        return with(List.of(), properties);
    }

    static Running with(List<Class<?>> more, String... properties) {
        return new Running(new SpringApplicationBuilder(Fixture.class)
                .sources(more.toArray(Class<?>[]::new))
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "spring.main.banner-mode=off",
                        "management.endpoints.web.exposure.include=health,memory,metrics",
                        "management.endpoint.health.show-details=always",
                        "management.endpoint.health.probes.enabled=true")
                .run(Stream.of(properties).map(property -> "--" + property).toArray(String[]::new)));
    }

    Http http() {
        return new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    Http management() {
        return new Http(context.getEnvironment().getRequiredProperty("local.management.port", Integer.class));
    }

    Fixture.Api api() {
        return context.getBean(Fixture.Api.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
