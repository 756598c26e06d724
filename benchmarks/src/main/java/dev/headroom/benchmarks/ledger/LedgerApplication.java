package dev.headroom.benchmarks.ledger;

import dev.headroom.benchmarks.app.Commands;
import java.io.IOException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** The ledger. {@code spring.datasource.url} names its database. */
@SpringBootApplication(proxyBeanMethods = false)
public class LedgerApplication {

    public static void main(String[] args) throws IOException {
        new Commands(share -> 0, () -> 0)
                .serve(new SpringApplicationBuilder(LedgerApplication.class)
                        .properties(
                                "spring.jpa.hibernate.ddl-auto=create",
                                "spring.datasource.hikari.maximum-pool-size=3",
                                "headroom.exclude-paths=/audit/**")
                        .run(args));
    }
}
