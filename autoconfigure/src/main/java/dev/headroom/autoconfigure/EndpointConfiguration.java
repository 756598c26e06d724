package dev.headroom.autoconfigure;

import dev.headroom.internal.actuate.MemoryEndpoint;
import dev.headroom.internal.actuate.MemoryWebExtension;
import dev.headroom.internal.actuate.Report;
import dev.headroom.internal.guard.Guard;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.endpoint.web.WebServerNamespace;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
class EndpointConfiguration {

    @Bean
    @ConditionalOnAvailableEndpoint
    MemoryEndpoint headroomEndpoint(Report report) {
        return new MemoryEndpoint(report);
    }

    @Bean
    @ConditionalOnAvailableEndpoint(endpoint = MemoryEndpoint.class, exposure = EndpointExposure.WEB)
    MemoryWebExtension headroomEndpointWebExtension(Guard guard, Report report) {
        return new MemoryWebExtension(guard, report);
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
        return new EndpointPaths(exempt, endpoints.getPath(EndpointId.of("memory")));
    }
}
