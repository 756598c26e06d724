package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ImportIT {

    @Test
    void tenImportsThatDoNotFitTogetherAllCompleteWhileProductsAreServed() throws IOException {
        try (Shop shop = new Shop()) {
            assertThat(shop.send("POST", "/imports").statusCode()).isEqualTo(202);

            await().atMost(Duration.ofMinutes(1)).until(() -> {
                assertThat(shop.send("GET", "/products").statusCode()).isEqualTo(200);
                return count(shop, "done") + count(shop, "failed") == 10;
            });

            assertThat(count(shop, "done")).isEqualTo(10);
            assertThat(shop.send("GET", "/actuator/memory").body()).contains("job Importer.importPriceList");
        }
    }

    private static int count(Shop shop, String field) {
        return JsonPath.<Integer>read(shop.send("GET", "/imports").body(), field);
    }
}
