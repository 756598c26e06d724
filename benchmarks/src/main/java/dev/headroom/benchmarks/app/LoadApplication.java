package dev.headroom.benchmarks.app;

import java.io.IOException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The synthetic service, whose requests hold plain arrays. */
@SpringBootApplication(proxyBeanMethods = false)
public class LoadApplication {

    public static void main(String[] args) throws IOException {
        ConfigurableApplicationContext context = SpringApplication.run(LoadApplication.class, args);
        Kept kept = context.getBean(Kept.class);
        new Commands(kept::fill, kept::release).serve(context);
    }
}
