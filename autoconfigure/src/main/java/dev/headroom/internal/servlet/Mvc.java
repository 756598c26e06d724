package dev.headroom.internal.servlet;

import dev.headroom.internal.settings.Declaration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.util.ClassUtils;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** All that needs Spring MVC, which an application may not have. */
final class Mvc {

    private static final boolean PRESENT =
            ClassUtils.isPresent("org.springframework.web.servlet.HandlerMapping", Mvc.class.getClassLoader());

    private Mvc() {}

    /** Returns all annotated handlers, and those that are mapped by URL. */
    static List<Handler> handlers(ListableBeanFactory beans, String prefix, Declaration.Reader declarations) {
        return PRESENT ? new MvcHandlers(prefix, declarations).all(beans) : List.of();
    }

    /** Returns the pattern of the handler that has served a request, if it is surely the application's own text. */
    static @Nullable String patternThatServed(HttpServletRequest request) {
        return PRESENT ? MvcHandlers.patternThatServed(request) : null;
    }

    /** Returns the CORS configuration that MVC would apply to a request. */
    static CorsConfigurationSource cors(ListableBeanFactory beans) {
        return PRESENT ? Mappings.cors(beans) : request -> null;
    }

    private static final class Mappings {

        static CorsConfigurationSource cors(ListableBeanFactory beans) {
            List<HandlerMapping> mappings =
                    new ArrayList<>(beans.getBeansOfType(HandlerMapping.class).values());
            AnnotationAwareOrderComparator.sort(mappings);
            return request -> {
                ServletRequestPathUtils.parseAndCache(request);
                for (HandlerMapping mapping : mappings) {
                    HandlerExecutionChain chain = handler(mapping, request);
                    if (chain != null) {
                        return chain.getInterceptorList().stream()
                                .filter(CorsConfigurationSource.class::isInstance)
                                .map(source -> ((CorsConfigurationSource) source).getCorsConfiguration(request))
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElse(null);
                    }
                }
                return null;
            };
        }

        private static @Nullable HandlerExecutionChain handler(HandlerMapping mapping, HttpServletRequest request) {
            try {
                return mapping.getHandler(request);
            } catch (Exception noHandlerForThisMethodOrType) {
                return null;
            }
        }
    }
}
