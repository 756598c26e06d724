package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.actuate.MemoryEndpoint;
import dev.headroom.internal.actuate.MemoryWebExtension;
import dev.headroom.internal.actuate.Report;
import dev.headroom.internal.actuate.UnreadableBodyResolver;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.servlet.RouteRules;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.EndpointAccessResolver;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.endpoint.web.WebServerNamespace;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
class EndpointConfiguration {

    private static final EndpointId MEMORY = EndpointId.of("memory");
    private static final String ACCESS = "management.endpoint.memory.access";

    @Bean
    @ConditionalOnAvailableEndpoint
    MemoryEndpoint headroomEndpoint(Report report) {
        return new MemoryEndpoint(report);
    }

    @Bean
    @ConditionalOnAvailableEndpoint(endpoint = MemoryEndpoint.class, exposure = EndpointExposure.WEB)
    MemoryWebExtension headroomEndpointWebExtension(
            Guard guard,
            Report report,
            ObjectProvider<RouteRules> rules,
            ObjectProvider<EndpointAccessResolver> resolvers,
            Environment environment) {
        boolean writable = resolvers.stream()
                .anyMatch(resolver -> resolver.accessFor(MEMORY, Access.READ_ONLY) == Access.UNRESTRICTED);
        if (writable && !environment.containsProperty(ACCESS)) {
            LogFactory.getLog(Headroom.class)
                    .warn(
                            "Whoever reaches the memory endpoint can change Headroom's limits, or have it refuse everything,"
                                    + " because another management key has opened it for writing. To close it, set "
                                    + ACCESS
                                    + "=read-only, in place of any management.endpoint.memory.enabled.");
        }
        return new MemoryWebExtension(guard, report, rules.getIfAvailable());
    }

    @Bean
    EndpointPaths headroomEndpointPaths(ObjectProvider<PathMappedEndpoints> provider, Environment environment) {
        PathMappedEndpoints endpoints = provider.getIfAvailable();
        if (endpoints == null) {
            return EndpointPaths.NONE;
        }
        List<String> exempt =
                new ArrayList<>(endpoints.getAdditionalPaths(WebServerNamespace.SERVER, EndpointId.of("health")));
        if (ManagementPortType.get(environment) == ManagementPortType.SAME) {
            endpoints.getAllPaths().forEach(path -> exempt.add(path.replaceAll("/+$", "") + "/**"));
            if (!endpoints.getBasePath().isEmpty()) {
                exempt.add(endpoints.getBasePath());
            }
        }
        if (CloudPlatform.CLOUD_FOUNDRY.isActive(environment)) {
            exempt.add("/cloudfoundryapplication/**");
        }
        return new EndpointPaths(exempt, endpoints.getPath(MEMORY));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
    static class Mvc {

        @Bean
        @ConditionalOnAvailableEndpoint(endpoint = MemoryEndpoint.class, exposure = EndpointExposure.WEB)
        UnreadableBodyResolver headroomUnreadableBodyResolver(ObjectProvider<EndpointPaths> paths) {
            return new UnreadableBodyResolver(() -> paths.getObject().memory());
        }
    }
}
