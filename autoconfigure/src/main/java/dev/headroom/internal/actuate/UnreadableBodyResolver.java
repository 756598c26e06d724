package dev.headroom.internal.actuate;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;

/**
 * Explains the 400 for a body that the actuator cannot bind, which never reaches the write operation. It leaves every
 * other handler and every other exception alone. Boot also consults it on a management port.
 */
public final class UnreadableBodyResolver implements HandlerExceptionResolver, Ordered {

    private static final byte[] BODY =
            ("{\"error\":\"The body must be one JSON object whose values are texts or numbers,"
                            + " with no list or object inside. Declare routes one at a time. "
                            + MemoryWebExtension.FIELDS
                            + "\"}")
                    .getBytes(StandardCharsets.UTF_8);

    private final Supplier<@Nullable String> endpointPath;

    /** @param endpointPath gives null while the endpoint is not exposed */
    public UnreadableBodyResolver(Supplier<@Nullable String> endpointPath) {
        this.endpointPath = endpointPath;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception ex) {
        if (!(ex instanceof HttpMessageNotReadableException) || !isTheEndpoint(request, handler)) {
            return null;
        }
        response.setStatus(HttpServletResponse.SC_BAD_REQUEST);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        try {
            response.getOutputStream().write(BODY);
        } catch (IOException clientHasGone) {
            // There is no one left to tell.
        }
        return new ModelAndView();
    }

    /** With a management port, a controller of the application's may have the same path. */
    private boolean isTheEndpoint(HttpServletRequest request, @Nullable Object handler) {
        return handler instanceof HandlerMethod method
                && method.getBeanType().getName().startsWith("org.springframework.boot.")
                && request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE) instanceof String pattern
                && pattern.equals(endpointPath.get());
    }

    /** Ahead of the application's own advice, and after Boot's resolver that only records the error. */
    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE + 1;
    }
}
