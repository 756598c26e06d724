package dev.headroom.benchmarks.real;

import dev.headroom.benchmarks.app.Commands;
import dev.headroom.benchmarks.app.PeerFilter;
import java.io.IOException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** The shop. {@code shop.data} names the folder that {@link SampleData} wrote. */
@SpringBootApplication(proxyBeanMethods = false)
@Import(PeerFilter.class)
public class RealApplication {

    public static void main(String[] args) throws IOException {
        ConfigurableApplicationContext context = new SpringApplicationBuilder(RealApplication.class)
                .properties("spring.config.name=real")
                .run(args);
        PriceCache cache = context.getBean(PriceCache.class);
        new Commands(cache::fill, cache::clear).serve(context);
    }
}
