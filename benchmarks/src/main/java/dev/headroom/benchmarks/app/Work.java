package dev.headroom.benchmarks.app;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * What one request does.
 *
 * @param before the milliseconds to wait first
 * @param kb the kilobytes to allocate
 * @param chunk the kilobytes in one array
 * @param ms the milliseconds to take after that
 */
record Work(int before, int kb, int chunk, int ms) {

    @Component
    static class Resolver implements WebMvcConfigurer, HandlerMethodArgumentResolver {

        @Override
        public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
            resolvers.add(this);
        }

        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return parameter.getParameterType() == Work.class;
        }

        @Override
        public Work resolveArgument(
                MethodParameter parameter,
                @Nullable ModelAndViewContainer container,
                NativeWebRequest request,
                @Nullable WebDataBinderFactory binders) {
            return new Work(
                    number(request, "before", 0),
                    number(request, rare(request) ? "rarely" : "kb", 0),
                    number(request, "chunk", Kept.CHUNK_KB),
                    number(request, "ms", 0));
        }

        /** One in ten takes the size named {@code rarely}, so that nothing in a request tells its cost. */
        private static boolean rare(NativeWebRequest request) {
            return request.getParameter("rarely") != null
                    && ThreadLocalRandom.current().nextInt(10) == 0;
        }

        private static int number(NativeWebRequest request, String name, int fallback) {
            String text = request.getParameter(name);
            return text == null ? fallback : Integer.parseInt(text);
        }
    }
}
