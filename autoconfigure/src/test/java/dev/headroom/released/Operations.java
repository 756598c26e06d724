package dev.headroom.released;

import dev.headroom.internal.actuate.MemoryEndpoint;
import dev.headroom.internal.actuate.MemoryWebExtension;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ReflectionUtils;

/** Calls the endpoint and the health indicator. Like Boot, it passes the write operation its arguments by name. */
record Operations(ApplicationContext context) {

    private static final Method WRITE = Arrays.stream(MemoryWebExtension.class.getMethods())
            .filter(method -> method.isAnnotationPresent(WriteOperation.class))
            .findAny()
            .orElseThrow(() -> new AssertionError("The memory endpoint has lost its write operation"));

    Map<String, Object> read() {
        return context.getBean(MemoryEndpoint.class).memory();
    }

    Map<String, Object> health() {
        return context.getBean("memoryHealthIndicator", HealthIndicator.class)
                .health()
                .getDetails();
    }

    Map<String, String> writeParameters() {
        return Arrays.stream(WRITE.getParameters())
                .collect(Collectors.toMap(
                        Parameter::getName, parameter -> parameter.getType().getName()));
    }

    WebEndpointResponse<?> write(Map<String, String> arguments) {
        Object[] values = Arrays.stream(WRITE.getParameters())
                .map(parameter -> arguments.get(parameter.getName()))
                .toArray();
        return (WebEndpointResponse<?>)
                ReflectionUtils.invokeMethod(WRITE, context.getBean(MemoryWebExtension.class), values);
    }
}
