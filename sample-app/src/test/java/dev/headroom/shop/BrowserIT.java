package dev.headroom.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The shop's walk, the refusal page and the live page in headless Chromium. Screenshots go to target/screenshots. */
class BrowserIT {

    private ChromeDriver browser;

    @BeforeEach
    void open() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Shop.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-sync",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Shop.program("chromedriver").toFile())
                        .build(),
                options);
    }

    @AfterEach
    void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    private void awaitText(String id, String text) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() ->
                        assertThat(browser.findElement(By.id(id)).getText()).contains(text));
    }

    /** Checks that the page fits the width and loads nothing from elsewhere, and returns its background colour. */
    private String look(String name, int width, String scheme) throws IOException, InterruptedException {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + "-" + scheme + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(width);
        assertThat(browser.executeScript(
                        "return performance.getEntriesByType('resource').every(it => it.name === location.href)"))
                .isEqualTo(true);
        return browser.findElement(By.tagName("body")).getCssValue("background-color");
    }

    @Test
    void aVisitorFillsTheHeapSeesTheRefusalAndReleasesIt() throws Exception {
        try (Shop shop = new Shop("--server.servlet.context-path=/tea")) {
            String home = "http://" + shop.address(0) + "/tea/";
            browser.get(home);
            awaitText("state", "admitting");
            browser.findElement(By.id("impossible")).click();
            awaitText("result", "503: This request needs more memory");

            browser.findElement(By.id("fill")).click();
            awaitText("result", "503: Too many people");
            assertThat(shop.send("GET", "/tea/products").statusCode()).isEqualTo(200);
            browser.findElement(By.id("overfill")).click();
            awaitText("state", "refusing");

            browser.get(home + "products");
            assertThat(browser.findElement(By.tagName("main")).getText()).contains("Too many people");
            assertThat(look("refusal", 1000, "light")).isNotEqualTo(look("refusal", 360, "dark"));

            browser.get(home + "actuator/memory");
            awaitText("message", "rests in the heap");
            awaitText("message", "POST /baskets has left");
            assertThat(browser.findElement(By.id("routes")).getText()).startsWith("POST /baskets");
            awaitText("unsampled", "headroom.report.samples");
            look("culprit", 1000, "light");
            awaitText("stops", "ShopController.java");
            await().until(() -> !browser.findElements(By.cssSelector("#chart rect.refusing"))
                    .isEmpty());

            browser.get(home);
            browser.findElement(By.id("release")).click();
            awaitText("state", "admitting");
        }
    }

    @Test
    void theLivePageOnAManagementPortFollowsALoadAndSaysWhenTheServerIsGone() throws Exception {
        try (Shop shop = new Shop(
                "--management.server.port=0",
                "--management.server.address=127.0.0.1",
                "--headroom.report.samples=true")) {
            browser.get("http://" + shop.address(1) + "/actuator/memory");
            awaitText("state", "admitting");
            String address = shop.address(0);
            IntStream.range(0, 40).forEach(i -> Shop.send(address, "GET", "/report?year=2031&%3Cb%3E=1"));
            awaitText("routes", "GET /report");
            await().until(() -> !browser.findElements(By.cssSelector("#chart rect.limiting"))
                    .isEmpty());

            awaitText("paths", "GET /report?year&%3Cb%3E");
            awaitText("callers", "127.0.0.1");
            awaitText("yaml", "- path: '/report'\n      methods: GET\n      priority: low\n      cost: ");

            assertThat(look("memory", 1000, "light")).isNotEqualTo(look("memory", 360, "dark"));
        }
        awaitText("offline", "not answering");
    }
}
