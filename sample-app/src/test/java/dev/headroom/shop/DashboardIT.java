package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardIT {

    private static final String CONFIG = """
            scrape_configs:
              - job_name: shop
                scrape_interval: 500ms
                metrics_path: /actuator/prometheus
                static_configs: [{targets: ["%s"]}]
            """;

    @Test
    void everyQueryFindsNumbersInARealPrometheusThatScrapesTheShop(@TempDir Path folder) throws IOException {
        List<String> queries = JsonPath.read(new File("../deploy/dashboard.json"), "panels[*].targets[*].expr");
        String program = Shop.program("prometheus").toString();
        String address = "127.0.0.1:" + Shop.freePort();
        try (Shop shop = new Shop()) {
            String target = shop.address(0);
            Path config = Files.writeString(folder.resolve("prometheus.yml"), CONFIG.formatted(target));
            Process prometheus = new ProcessBuilder(
                            program,
                            "--config.file=" + config,
                            "--storage.tsdb.path=" + folder.resolve("data"),
                            "--web.listen-address=" + address)
                    .redirectErrorStream(true)
                    .redirectOutput(new File("target/prometheus.log"))
                    .start();
            try {
                await().atMost(Duration.ofMinutes(1))
                        .pollInterval(Duration.ofSeconds(1))
                        .ignoreExceptions()
                        .untilAsserted(() -> {
                            IntStream.range(0, 8).forEach(i -> Shop.send(target, "GET", "/report"));
                            assertThat(queries)
                                    .isNotEmpty()
                                    .allSatisfy(query -> assertThat(values(address, query))
                                            .as(query)
                                            .isNotEmpty()
                                            .doesNotContain("NaN"));
                        });
            } finally {
                prometheus.destroyForcibly().onExit().join();
            }
        }
    }

    private static List<String> values(String address, String query) {
        String filled = query.replace("$instance", ".*").replace("$__rate_interval", "1m");
        String path = "/api/v1/query?query=" + URLEncoder.encode(filled, StandardCharsets.UTF_8);
        return JsonPath.read(Shop.send(address, "GET", path).join().body(), "data.result[*].value[1]");
    }
}
