package dev.headroom.autoconfigure;

import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.servlet.AsyncReleaseFilter;
import dev.headroom.internal.servlet.Classifier;
import dev.headroom.internal.servlet.Cors;
import dev.headroom.internal.servlet.HandlerPatterns;
import dev.headroom.internal.servlet.HeadroomFilter;
import dev.headroom.internal.servlet.Origins;
import dev.headroom.internal.servlet.PreparedRefusal;
import dev.headroom.internal.servlet.Refusals;
import dev.headroom.internal.servlet.Rule;
import dev.headroom.internal.servlet.ServletPaths;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.internal.settings.Settings;
import dev.headroom.servlet.PriorityResolver;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.DispatcherType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.io.ResourceLoader;
import org.springframework.web.util.pattern.PathPattern;

@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
class ServletConfiguration {

    static final String FILTER = "headroomFilter";

    /** Just after the observation filter, so that refusals are counted, and before any filter that reads a body. */
    private static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 2;

    @Bean
    @ConditionalOnMissingBean
    RefusalWriter headroomRefusalWriter(HeadroomProperties properties, ResourceLoader loader) {
        HeadroomProperties.Response response = properties.response();
        return new PreparedRefusal(response.status(), response.message(), Settings.page(properties, loader));
    }

    @Bean
    @ConditionalOnMissingBean
    PriorityResolver headroomPriorityResolver() {
        return request -> null;
    }

    @Bean(FILTER)
    FilterRegistrationBean<HeadroomFilter> headroomFilter(
            Guard guard,
            Dormancy dormancy,
            HeadroomProperties properties,
            RefusalWriter writer,
            PriorityResolver priorities,
            ObjectProvider<EndpointPaths> endpoints,
            ApplicationContext context) {
        long heapMax = guard.snapshot().heap().usage().max();
        List<Rule> rules = Rule.parse(properties.routes(), heapMax);
        List<PathPattern> excluded = properties.excludePaths().stream()
                .map(path -> Rule.pattern("headroom.exclude-paths", path))
                .toList();
        Supplier<Classifier> classifier = () -> {
            String prefix = ServletPaths.of(context).actuator();
            List<PathPattern> exempt = new ArrayList<>(excluded);
            endpoints
                    .getIfAvailable(() -> EndpointPaths.NONE)
                    .exempt()
                    .forEach(path -> exempt.add(Rule.pattern("management.endpoints.web", prefix + path)));
            return new Classifier(
                    exempt,
                    rules,
                    HandlerPatterns.of(context, heapMax),
                    guard.limiter().routes(),
                    priorities);
        };
        HeadroomProperties.Response response = properties.response();
        Refusals refusals = new Refusals(response.status(), response.retryAfter(), writer, new Cors(context));
        FilterRegistrationBean<HeadroomFilter> registration = new FilterRegistrationBean<>(
                new HeadroomFilter(guard.limiter(), guard.checkpoints(), classifier, refusals, new Origins()));
        registration.setName(FILTER);
        registration.setEnabled(!dormancy.dormant());
        registration.setOrder(ORDER);
        registration.setDispatcherTypes(DispatcherType.REQUEST);
        return registration;
    }

    /** The filter lists the handlers again on its first request, by when the application may have added some. */
    @Bean
    SmartInitializingSingleton headroomDeclarationCheck(
            Guard guard, HeadroomProperties properties, ApplicationContext context) {
        return () -> {
            if (properties.enabled()) {
                HandlerPatterns.of(context, guard.snapshot().heap().usage().max());
            }
        };
    }

    @Bean
    FilterRegistrationBean<AsyncReleaseFilter> headroomAsyncReleaseFilter() {
        FilterRegistrationBean<AsyncReleaseFilter> registration =
                new FilterRegistrationBean<>(new AsyncReleaseFilter());
        registration.setOrder(ORDER);
        registration.setDispatcherTypes(DispatcherType.ASYNC);
        return registration;
    }
}
