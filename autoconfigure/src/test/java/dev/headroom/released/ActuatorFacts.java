package dev.headroom.released;

import static dev.headroom.testing.FakeReadings.MB;
import static org.awaitility.Awaitility.await;

import dev.headroom.autoconfigure.HeadroomAutoConfiguration;
import dev.headroom.internal.checkpoint.Sample;
import dev.headroom.internal.checkpoint.StopOrder;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.reading.Readings;
import dev.headroom.internal.reading.SystemMemory;
import dev.headroom.internal.reading.Usage;
import dev.headroom.testing.FakeReadings;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionTimeoutException;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The fields of the endpoint and of health, and the meters, as a running application shows them. The one field that it
 * cannot bring about is {@code nonHeap.max}, which needs a JVM with a capped metaspace.
 */
final class ActuatorFacts {

    private final Set<String> facts = new HashSet<>();
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final AtomicLong skippedNanos = new AtomicLong();
    private final FakeReadings readings = new FakeReadings(() -> System.nanoTime() + skippedNanos.get());

    private ActuatorFacts() {
        readings.system = new SystemMemory(true, 4000 * MB, 1200 * MB);
        // Full enough for a warning.
        readings.metaspace = Usage.of(100 * MB, 95 * MB);
    }

    static Set<String> list() {
        ActuatorFacts actuator = new ActuatorFacts();
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(HeadroomAutoConfiguration.class))
                .withBean(Readings.class, () -> new DescribedReadings(actuator.readings))
                .withPropertyValues(
                        "management.endpoints.web.exposure.include=memory",
                        "headroom.report.samples=true",
                        "headroom.routes[0].path=/report",
                        "headroom.routes[0].cost=10MB")
                .run(actuator::drive);
        return actuator.facts;
    }

    private void drive(ApplicationContext context) throws IOException, ServletException {
        Operations operations = new Operations(context);
        context.getBeanProvider(MeterBinder.class).forEach(binder -> binder.bindTo(registry));
        Filter filter =
                context.getBean("headroomFilter", FilterRegistrationBean.class).getFilter();
        MockHttpServletRequest report = new MockHttpServletRequest("GET", "/report");
        report.addHeader("traceparent", "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01");
        filter.doFilter(
                report,
                new MockHttpServletResponse(),
                (request, response) -> repeatUntil("endpoint longestRunning[]: object", () -> read(operations)));
        context.getBean(Guard.class)
                .checkpoints()
                .stops()
                .add(
                        "GET /report",
                        new StopOrder(MB, true, false),
                        "a frame",
                        true,
                        new Sample("GET /report", "a caller", "an id"),
                        false);
        repeatUntil("endpoint stops[]: object", () -> read(operations));
        repeatUntil("endpoint samples.paths[]: object", () -> read(operations));
        repeatUntil("meter headroom.route.requests: counter", this::addMeters);
        // This comes after the request, since it takes the readings' clock ahead of the guard's.
        repeatUntil("endpoint leak.bytesPerMinute: integer", () -> leak(operations));
        operations.writeParameters().forEach((name, type) -> facts.add("write-parameter " + name + ": " + type));
        write(operations, Map.of("mode", "no such mode"));
        write(operations, Map.of("heapMinFree", "20%", "poolThreshold", "90%"));
        write(operations, Map.of("directMinFree", "20%", "containerMinFree", "10%"));
        write(operations, Map.of("route", "/other", "cost", "1MB", "priority", "low"));
        write(operations, Map.of("mode", "drill"));
        repeatUntil("endpoint changes[]: object", () -> read(operations));
    }

    private void leak(Operations operations) {
        readings.live += MB;
        skippedNanos.addAndGet(Duration.ofSeconds(5).toNanos());
        // A write takes a reading before it returns.
        write(operations, Map.of("mode", "enforce"));
        read(operations);
    }

    private void repeatUntil(String fact, Runnable step) {
        try {
            await().pollInSameThread().pollInterval(Duration.ofMillis(10)).until(() -> {
                step.run();
                return facts.contains(fact);
            });
        } catch (ConditionTimeoutException gone) {
            // The test names every line that is missing, which says more than a timeout.
        }
    }

    private void read(Operations operations) {
        addFields("endpoint ", JsonMapper.shared().valueToTree(operations.read()));
        addFields("health ", JsonMapper.shared().valueToTree(operations.health()));
    }

    private void write(Operations operations, Map<String, String> arguments) {
        var answer = operations.write(arguments);
        addFields(
                "write-answer " + answer.getStatus() + " ", JsonMapper.shared().valueToTree(answer.getBody()));
    }

    private void addFields(String prefix, JsonNode object) {
        object.properties().forEach(field -> addValue(prefix + field.getKey(), field.getValue()));
    }

    private void addValue(String path, JsonNode value) {
        facts.add(path + ": " + (value.isIntegralNumber() ? "integer" : lowerCase(value.getNodeType())));
        if (value.isArray()) {
            value.forEach(element -> addValue(path + "[]", element));
        } else {
            addFields(path + ".", value);
        }
    }

    private void addMeters() {
        for (Meter meter : registry.getMeters()) {
            Meter.Id id = meter.getId();
            String unit = id.getBaseUnit() == null ? "" : " in " + id.getBaseUnit();
            facts.add("meter " + id.getName() + ": " + lowerCase(id.getType()) + unit);
            id.getTags().forEach(tag -> facts.add("tag " + id.getName() + " " + tag.getKey() + "=" + tag.getValue()));
        }
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
