package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The files in deploy/, with the real programs that read them. */
@Tag("matrix")
class FleetIT {

    private static final Path ALERTS = Path.of("../deploy/alerts.yml");

    @Test
    void haproxyRepeatsNoStoppedRequestHidesOneFullInstanceAndPassesOnTheRefusalWhenBothAre() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Shop.program("haproxy").toString(), "-db", "-f", "../deploy/haproxy.cfg")
                .redirectErrorStream(true)
                .redirectOutput(new File("target/haproxy.log"));
        try (Shop first = new Shop();
                Shop second = new Shop()) {
            builder.environment().putAll(Map.of("SHOP_FIRST", first.address(0), "SHOP_SECOND", second.address(0)));
            String proxy = "127.0.0.1:" + Shop.freePort();
            builder.environment().put("SHOP_LISTEN", proxy);
            Process haproxy = builder.start();
            try {
                await().ignoreExceptions()
                        .until(() -> Shop.send(proxy, "GET", "/products").join().statusCode() == 200);
                HttpResponse<String> stopped =
                        Shop.send(proxy, "GET", "/orders?days=36500").join();
                assertThat(stopped.statusCode()).isEqualTo(503);
                assertThat(stopped.body()).contains("needs more memory");
                assertThat(Stream.of(first, second).map(shop -> shop.memory("counts.stopped")))
                        .containsExactlyInAnyOrder(0, 1);

                first.fill();
                assertThat(products(proxy)).extracting(HttpResponse::statusCode).containsOnly(200);
                assertThat(first.send("GET", "/products").statusCode()).isEqualTo(503);

                second.fill();
                assertThat(products(proxy)).allSatisfy(response -> {
                    assertThat(response.statusCode()).isEqualTo(503);
                    assertThat(response.body()).contains("Too many people");
                    assertThat(response.headers().firstValue("Retry-After")).isPresent();
                });
            } finally {
                haproxy.destroyForcibly().onExit().join();
            }
        }
    }

    @Test
    void theAlertsFireWhenTheyShouldAndNameMetersOfARealScrape() throws Exception {
        Process promtool = new ProcessBuilder(
                        Shop.program("promtool").toString(), "test", "rules", "src/test/resources/alerts-test.yml")
                .redirectErrorStream(true)
                .start();
        assertThat(promtool.getInputStream().readAllBytes()).asString().contains("SUCCESS");
        assertThat(promtool.waitFor()).isZero();

        List<String> meters = Pattern.compile("headroom_\\w+")
                .matcher(Files.readString(ALERTS))
                .results()
                .map(MatchResult::group)
                .toList();
        try (Shop shop = new Shop()) {
            String scrape = shop.send("GET", "/actuator/prometheus").body();
            assertThat(meters)
                    .hasSize(5)
                    .allSatisfy(meter -> assertThat(scrape).containsPattern("\n" + meter + "[{ ]"));
            assertThat(scrape).contains("headroom_requests_total{outcome=\"refused\",reason=\"heap\"}");
        }
    }

    private static List<HttpResponse<String>> products(String proxy) {
        List<CompletableFuture<HttpResponse<String>>> responses = Stream.generate(
                        () -> Shop.send(proxy, "GET", "/products"))
                .limit(40)
                .toList();
        return responses.stream().map(CompletableFuture::join).toList();
    }
}
