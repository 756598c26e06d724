package dev.headroom.internal.servlet;

import dev.headroom.internal.settings.Declaration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.condition.AbstractRequestCondition;
import org.springframework.web.servlet.mvc.condition.ProducesRequestCondition;
import org.springframework.web.servlet.mvc.condition.RequestMethodsRequestCondition;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/** Lists the handlers of Spring MVC. Loaded only with it. */
record MvcHandlers(String prefix, Declaration.Reader declarations) {

    List<Handler> all(ListableBeanFactory beans) {
        List<Handler> annotated = beans.getBeanProvider(RequestMappingInfoHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().entrySet().stream())
                .flatMap(this::annotated)
                .toList();
        Set<String> declared = annotated.stream()
                .filter(handler -> !handler.declared().equals(Declaration.NONE))
                .map(Handler::pattern)
                .collect(Collectors.toSet());
        // Such as WebSocket handlers. Those of static resources end in a wildcard, and are told apart by path.
        Stream<Handler> byUrl = beans.getBeanProvider(AbstractUrlHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMap().keySet().stream())
                .filter(pattern -> !pattern.endsWith("*"))
                .map(pattern -> new Handler(Set.of(), HandlerPatterns.below(prefix, pattern)));
        // Conditions take time, so they are kept only where a declaration must not reach a neighbour.
        return Stream.concat(
                        annotated.stream()
                                .map(handler -> declared.contains(handler.pattern())
                                        ? handler
                                        : new Handler(handler.methods(), handler.pattern())),
                        byUrl)
                .toList();
    }

    private Stream<Handler> annotated(Map.Entry<RequestMappingInfo, HandlerMethod> mapping) {
        RequestMappingInfo info = mapping.getKey();
        Set<String> methods = info.getMethodsCondition().getMethods().stream()
                .map(method -> method == RequestMethod.HEAD ? "GET" : method.name())
                .collect(Collectors.toUnmodifiableSet());
        Declaration declared = declarations.of(
                mapping.getValue().getBeanType(), mapping.getValue().getMethod());
        return info.getPatternValues().stream()
                .map(pattern ->
                        new Handler(methods, HandlerPatterns.below(prefix, pattern), declared, condition(info)));
    }

    private static Handler.@Nullable Condition condition(RequestMappingInfo info) {
        // Elsewhere HEAD counts as GET.
        boolean onlyHead = info.getMethodsCondition().getMethods().equals(Set.of(RequestMethod.HEAD));
        List<AbstractRequestCondition<?>> parts = Stream.<AbstractRequestCondition<?>>of(
                        onlyHead ? info.getMethodsCondition() : new RequestMethodsRequestCondition(),
                        info.getParamsCondition(),
                        info.getHeadersCondition(),
                        info.getConsumesCondition(),
                        info.getProducesCondition())
                .filter(part -> !part.isEmpty())
                .toList();
        String text = parts.stream().map(Object::toString).collect(Collectors.joining(" "));
        return parts.isEmpty() ? null : new Handler.Condition(text, request -> meets(request, parts));
    }

    private static boolean meets(HttpServletRequest request, List<AbstractRequestCondition<?>> conditions) {
        try {
            HttpServletRequest bodiless = new Bodiless(request);
            return conditions.stream().allMatch(condition -> condition.getMatchingCondition(bodiless) != null);
        } catch (IllegalArgumentException malformed) {
            return false;
        } finally {
            ProducesRequestCondition.clearMediaTypesAttribute(request);
        }
    }

    /** A handler that is mapped by URL may give the client's path as its pattern. */
    static @Nullable String patternThatServed(HttpServletRequest request) {
        Object handler = request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
        return (handler instanceof HandlerMethod || handler instanceof HandlerFunction)
                        && request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE)
                                instanceof String pattern
                ? pattern
                : null;
    }
}
