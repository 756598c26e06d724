package dev.headroom.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.Headroom;
import dev.headroom.autoconfigure.HeadroomAutoConfiguration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

class ManyContextsTest {

    @Test
    void manyContextsInOneJvmEachWorkAndLeaveNoThread() {
        long before = samplers();
        List<ConfigurableApplicationContext> contexts = Stream.generate(() -> new SpringApplicationBuilder(Bare.class)
                        .web(WebApplicationType.NONE)
                        .run("--spring.main.banner-mode=off"))
                .limit(32)
                .toList();

        assertThat(contexts)
                .allMatch(context ->
                        context.getBean(Headroom.class).tryReserve(1 << 20).granted());
        contexts.forEach(ConfigurableApplicationContext::close);
        assertThat(samplers()).isLessThanOrEqualTo(before);
    }

    private static long samplers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("headroom-sampler"))
                .count();
    }

    @ImportAutoConfiguration(HeadroomAutoConfiguration.class)
    static class Bare {}
}
