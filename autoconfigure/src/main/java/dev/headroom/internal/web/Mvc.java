package dev.headroom.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** All that needs Spring MVC, which an application may not have. */
public final class Mvc {

    static final boolean PRESENT =
            ClassUtils.isPresent("org.springframework.web.servlet.HandlerMapping", Mvc.class.getClassLoader());

    private Mvc() {}

    /** Returns the patterns of all annotated handlers, and of those that are mapped by URL. */
    public static HandlerPatterns patterns(ListableBeanFactory beans, String servletPath) {
        HandlerPatterns patterns = new HandlerPatterns(servletPath);
        if (PRESENT) {
            Mappings.addPatterns(beans, patterns);
        }
        return patterns;
    }

    /** Returns the CORS configuration that MVC would apply to a request. */
    static CorsConfigurationSource cors(ListableBeanFactory beans) {
        return PRESENT ? Mappings.cors(beans) : request -> null;
    }

    private static final class Mappings {

        static void addPatterns(ListableBeanFactory beans, HandlerPatterns patterns) {
            beans.getBeanProvider(RequestMappingInfoHandlerMapping.class).stream()
                    .flatMap(mapping -> mapping.getHandlerMethods().keySet().stream())
                    .forEach(info -> {
                        Set<String> methods = info.getMethodsCondition().getMethods().stream()
                                .map(method -> method == RequestMethod.HEAD ? "GET" : method.name())
                                .collect(Collectors.toUnmodifiableSet());
                        info.getPatternValues().forEach(pattern -> patterns.add(methods, pattern));
                    });
            // WebSocket handlers. Those of static resources end in a wildcard, and are left to be told apart by path.
            beans.getBeanProvider(SimpleUrlHandlerMapping.class).stream()
                    .flatMap(mapping -> mapping.getUrlMap().keySet().stream())
                    .filter(pattern -> !pattern.endsWith("*"))
                    .forEach(pattern -> patterns.add(Set.of(), pattern));
        }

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
