package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.internal.jvm.ContainedShop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shop under the flags that Paketo's memory calculator gives an image, for 250 threads and 12,000 classes. */
@EnabledOnOs(OS.LINUX)
@Tag("matrix")
class BuildpackIT {

    private static final long MB = 1 << 20;
    private static final long METASPACE = 14_000_000 + 5_800 * 12_000;

    /** Direct buffers, the code cache and the stacks. */
    private static final long FIXED = (10 + 240 + 250) * MB;

    @ParameterizedTest
    @CsvSource({"1024, Serial", "8192, G1"})
    void aDefaultImageGetsNoWarningAndNoRefusal(long megabytes, String collector, @TempDir Path root)
            throws IOException {
        List<String> launch = List.of(
                "-Xmx" + (megabytes * MB - FIXED - METASPACE) / 1024 + "K",
                "-XX:MaxMetaspaceSize=" + METASPACE / 1024 + "K",
                "-XX:MaxDirectMemorySize=10M",
                "-XX:ReservedCodeCacheSize=240M",
                "-Xss1M",
                "-XX:MaxRAM=" + megabytes + "M",
                "-XX:+Use" + collector + "GC",
                "-cp",
                System.getProperty("java.class.path"),
                ContainedShop.class.getName(),
                root.toString(),
                "" + megabytes * MB);
        try (Shop shop = new Shop(launch)) {
            String address = shop.address(0);

            for (int round = 0; round < 5; round++) {
                assertThat(IntStream.range(0, 80)
                                .mapToObj(i -> i < 8 ? "/report" : "/products")
                                .map(path -> Shop.send(address, "GET", path))
                                .toList())
                        .allMatch(response -> response.join().statusCode() == 200);
            }

            assertThat(shop.memory("container.scope")).isEqualTo("container");
            await().until(() -> shop.memory("state").equals("admitting"));
            assertThat(shop.log().lines().filter(line -> line.contains("dev.headroom.Headroom")))
                    .noneMatch(line -> line.contains("WARN"));
        }
    }
}
