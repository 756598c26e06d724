package dev.headroom.autoconfigure;

import static dev.headroom.testing.FakeReadings.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.headroom.Headroom;
import dev.headroom.Reason;
import dev.headroom.State;
import dev.headroom.internal.Pages;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.settings.InvalidSettingException;
import dev.headroom.servlet.PriorityResolver;
import dev.headroom.servlet.RefusalWriter;
import dev.headroom.testing.FakeReadings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.mock.web.MockServletContext;
import org.springframework.web.context.support.GenericWebApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class HeadroomAutoConfigurationTest {

    private static final AutoConfigurations HEADROOM = AutoConfigurations.of(HeadroomAutoConfiguration.class);

    private final FakeReadings readings = new FakeReadings();
    private final WebApplicationContextRunner runner =
            new WebApplicationContextRunner().withConfiguration(HEADROOM).withBean(Readings.class, () -> readings);

    private static String health(ApplicationContext context) {
        return context.getBean(HealthIndicator.class).health().getStatus().getCode();
    }

    @Test
    void aServletApplicationGetsTheFilterAndOneLineAtStartUp(CapturedOutput output) {
        runner.run(context -> assertThat(context).hasBean("headroomFilter").hasSingleBean(Headroom.class));

        assertThat(output.getAll())
                .containsOnlyOnce("Headroom is")
                .contains("heap 850 MB of 1000 MB", "management.endpoints.web.exposure.include");
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "FALSE", "off", "no", "0"})
    void whenDisabledOnlyTheApiRemainsAndGrantsAll(String word) {
        runner.withPropertyValues("headroom.enabled=" + word).run(context -> {
            assertThat(context).doesNotHaveBean("headroomFilter").doesNotHaveBean(HealthIndicator.class);
            assertThat(context.getBean(Headroom.class)
                            .tryReserve(Long.MAX_VALUE)
                            .granted())
                    .isTrue();
        });
    }

    @Test
    void theOffSwitchStartsWithBadSettingsAndKeepsWhatCodeMayInject() {
        runner.withPropertyValues("headroom.enabled=false", "headroom.mode=nonsense", "headroom.heap.min-free=15")
                .run(context ->
                        assertThat(context).hasSingleBean(RefusalWriter.class).hasSingleBean(PriorityResolver.class));
    }

    @Test
    void aNonWebApplicationIsToldThatThereIsNoFilter(CapturedOutput output) {
        new ApplicationContextRunner()
                .withConfiguration(HEADROOM)
                .run(context ->
                        assertThat(context).hasSingleBean(Headroom.class).hasSingleBean(HealthIndicator.class));

        assertThat(output.getAll()).contains("installs no filter");
    }

    @Test
    void thePoolThresholdRefusesOnItsOwn() {
        readings.live = 600 * MB;
        runner.withPropertyValues("headroom.pool.threshold=50%")
                .run(context ->
                        await().until(() -> context.getBean(Headroom.class).reason() == Reason.POOL));
    }

    @ParameterizedTest
    @CsvSource({
        "headroom.mode=enforce, UP",
        "headroom.health.out-of-service=true, OUT_OF_SERVICE",
        "headroom.health.down-after=200ms, DOWN"
    })
    void healthFollowsRefusalOnlyWhenAskedTo(String property, String status) {
        runner.withPropertyValues(property).run(context -> {
            assertThat(health(context)).isEqualTo("UP");
            readings.live = 900 * MB;
            await().until(() -> context.getBean(Headroom.class).state() == State.REFUSING
                    && health(context).equals(status));
        });
    }

    @Test
    void theHealthIndicatorCanBeSwitchedOff() {
        runner.withPropertyValues("management.health.memory.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"HEADROOM_HEAP_MINFREE", "HEADROOM_HEAP_MIN_FREE"})
    void anEnvironmentVariableSetsAThreshold(String name, CapturedOutput output) {
        runner.withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", Map.of(name, "64Mi"))))
                .run(context ->
                        assertThat(context.getBean(Headroom.class).available()).isEqualTo(836 * MB));

        assertThat(output.getAll()).doesNotContain("unknown key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"12,5%", "12.5 %", "0.125", "125 mb"})
    void yamlSetsAThreshold(String value) throws IOException {
        List<org.springframework.core.env.PropertySource<?>> yaml = new YamlPropertySourceLoader()
                .load("yaml", new ByteArrayResource(("headroom:\n  heap:\n    min-free: " + value).getBytes()));
        runner.withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(yaml.get(0)))
                .run(context ->
                        assertThat(context.getBean(Headroom.class).available()).isEqualTo(775 * MB));
    }

    @Test
    void anUnknownKeyGetsAWarningWithTheNearestRealOne(CapturedOutput output) {
        runner.withPropertyValues(
                        "headroom.heap.minfre=5%",
                        "headroom.routes[0].path=/a",
                        "headroom.routes[0].prio=low",
                        "headroom.routes[0].methods[0]=GET",
                        "headroom.excludePaths[0]=/b",
                        "headroom.maxWait=1s")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(output.getAll().lines().filter(line -> line.contains("unknown key")))
                .hasSize(2);
        assertThat(output.getAll()).contains("'headroom.heap.minfre'. Did you mean 'headroom.heap.min-free'?");
    }

    @ParameterizedTest
    @CsvSource({
        "headroom.heap.min-free, 15",
        "headroom.heap.min-free, 999GB",
        "headroom.pool.threshold, 150%",
        "headroom.pool.threshold, 0",
        "headroom.direct.min-free, -1MB",
        "headroom.max-wait, -1s",
        "headroom.response.status, 200",
        "headroom.response.page, classpath:missing.html",
        "headroom.exclude-paths, /a/{b",
        "headroom.routes[0].cost, 8",
        "headroom.routes[0].methods, FETCH",
        "headroom.heap-dump.keep, 0"
    })
    void aBadValueStopsStartUpWithBootsReport(String key, String value, CapturedOutput output) {
        SpringApplication application = new SpringApplication(Bare.class);
        application.setApplicationContextFactory(type -> new GenericWebApplicationContext(new MockServletContext()) {
            {
                AnnotationConfigUtils.registerAnnotationConfigProcessors(this);
            }
        });

        assertThatThrownBy(() -> application.run("--" + key + "=" + value, "--headroom.routes[0].path=/a"))
                .hasRootCauseInstanceOf(InvalidSettingException.class);
        assertThat(output.getAll()).contains("APPLICATION FAILED TO START", key + " is '" + value + "', which");
    }

    @Test
    void thirtyRestartsOneFailingHalfwayLeaveNoThreadOrThreshold() {
        for (int i = 0; i < 30; i++) {
            boolean fail = i == 15;
            new WebApplicationContextRunner()
                    .withConfiguration(HEADROOM)
                    .withBean(ApplicationListener.class, () -> (ApplicationListener<ApplicationEvent>) event -> {
                        if (fail && event instanceof ContextRefreshedEvent) {
                            throw new IllegalStateException("halfway");
                        }
                    })
                    .withPropertyValues("headroom.mode=drill")
                    .run(context ->
                            assertThat(context.getStartupFailure() != null).isEqualTo(fail));
        }

        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("headroom-")));
        assertThat(ManagementFactory.getMemoryPoolMXBeans())
                .filteredOn(MemoryPoolMXBean::isUsageThresholdSupported)
                .allMatch(pool -> pool.getUsageThreshold() == 0);
    }

    @Test
    void aContextThatIsStoppedAndStartedGuardsAgain() {
        runner.run(context -> {
            context.stop();
            readings.live = 900 * MB;
            context.start();
            await().until(() -> context.getBean(Headroom.class).state() == State.REFUSING);
        });
    }

    @Test
    void thePagesHaveRuntimeHints() {
        RuntimeHints hints = new RuntimeHints();
        new HeadroomRuntimeHints().registerHints(hints, getClass().getClassLoader());

        assertThat(org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource()
                        .forResource(Pages.FOLDER + "refusal.html"))
                .accepts(hints);
    }

    @ImportAutoConfiguration(HeadroomAutoConfiguration.class)
    static class Bare {}
}
