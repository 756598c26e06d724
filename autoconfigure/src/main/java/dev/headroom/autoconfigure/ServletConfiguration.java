package dev.headroom.autoconfigure;

import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.servlet.AsyncReleaseFilter;
import dev.headroom.internal.servlet.Callers;
import dev.headroom.internal.servlet.Classifier;
import dev.headroom.internal.servlet.Cors;
import dev.headroom.internal.servlet.HandlerPatterns;
import dev.headroom.internal.servlet.HeadroomFilter;
import dev.headroom.internal.servlet.Origins;
import dev.headroom.internal.servlet.PreparedRefusal;
import dev.headroom.internal.servlet.Refusals;
import dev.headroom.internal.servlet.RouteRules;
import dev.headroom.internal.servlet.RouteYaml;
import dev.headroom.internal.servlet.Rule;
import dev.headroom.internal.servlet.ServletPaths;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.internal.settings.Settings;
import dev.headroom.servlet.CallerResolver;
import dev.headroom.servlet.PriorityResolver;
import dev.headroom.servlet.RefusalWriter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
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
import org.springframework.web.context.WebApplicationContext;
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

    @Bean
    RouteRules headroomRouteRules(Guard guard, HeadroomProperties properties, ApplicationContext context) {
        long heapMax = heapMax(guard);
        return new RouteRules(
                Rule.parse(properties.routes(), heapMax),
                guard.limiter().routes(),
                heapMax,
                () -> servletMappings(context));
    }

    private static List<String> servletMappings(ApplicationContext context) {
        ServletContext servlets = context instanceof WebApplicationContext web ? web.getServletContext() : null;
        if (servlets == null) {
            return List.of();
        }
        return servlets.getServletRegistrations().values().stream()
                .flatMap(registration -> registration.getMappings().stream())
                .toList();
    }

    @Bean
    RouteYaml headroomRouteYaml(Guard guard, RouteRules rules) {
        return new RouteYaml(rules, heapMax(guard));
    }

    @Bean
    Origins headroomOrigins(Guard guard, HeadroomProperties properties, ObjectProvider<CallerResolver> resolver) {
        Callers callers = new Callers(
                resolver.getIfAvailable(() -> request -> null),
                properties.caller().header());
        return new Origins(callers, properties.report().samples(), guard.offenders()::refused);
    }

    @Bean(FILTER)
    FilterRegistrationBean<HeadroomFilter> headroomFilter(
            Guard guard,
            Dormancy dormancy,
            HeadroomProperties properties,
            RefusalWriter writer,
            PriorityResolver priorities,
            RouteRules rules,
            RouteYaml yaml,
            Declaration.Reader declarations,
            Origins origins,
            ObjectProvider<EndpointPaths> endpoints,
            ApplicationContext context) {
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
            HandlerPatterns handlers = HandlerPatterns.of(context, declarations);
            yaml.use(handlers);
            return new Classifier(exempt, rules, handlers, guard.limiter().routes(), priorities);
        };
        HeadroomProperties.Response response = properties.response();
        Refusals refusals = new Refusals(response.status(), response.retryAfter(), writer, new Cors(context));
        FilterRegistrationBean<HeadroomFilter> registration = new FilterRegistrationBean<>(
                new HeadroomFilter(guard.limiter(), guard.checkpoints(), classifier, refusals, origins));
        registration.setName(FILTER);
        registration.setEnabled(!dormancy.dormant());
        registration.setOrder(ORDER);
        registration.setDispatcherTypes(DispatcherType.REQUEST);
        return registration;
    }

    /** The filter lists the handlers again on its first request, by when the application may have added some. */
    @Bean
    SmartInitializingSingleton headroomDeclarationCheck(
            HeadroomProperties properties,
            RouteRules rules,
            Declaration.Reader declarations,
            ApplicationContext context) {
        return () -> {
            if (properties.enabled()) {
                rules.configured().stream().map(Rule::declaredCost).forEach(declarations.costs());
                HandlerPatterns.of(context, declarations);
            }
        };
    }

    private static long heapMax(Guard guard) {
        return guard.snapshot().heap().usage().max();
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
