package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.actuate.Boot3HealthIndicator;
import dev.headroom.internal.actuate.Boot4HealthIndicator;
import dev.headroom.internal.actuate.MemoryHealth;
import dev.headroom.internal.guard.Unguarded;
import dev.headroom.internal.servlet.PreparedRefusal;
import dev.headroom.internal.settings.HeadroomProperties;
import dev.headroom.servlet.PriorityResolver;
import dev.headroom.servlet.RefusalWriter;
import java.util.Optional;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** Stands in for all that an application may name or inject. It binds no setting, so a bad one cannot stop it. */
@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.Not.class)
class DisabledConfiguration {

    @Bean
    Headroom headroom() {
        return new Unguarded();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {

        @Bean
        @ConditionalOnMissingBean
        RefusalWriter headroomRefusalWriter() {
            return new PreparedRefusal(503, HeadroomProperties.Response.MESSAGE, Optional.empty());
        }

        @Bean
        @ConditionalOnMissingBean
        PriorityResolver headroomPriorityResolver() {
            return request -> null;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(NamedInHealthGroup.class)
    @ConditionalOnClass(name = HealthConfiguration.BOOT4)
    static class Boot4 {

        @Bean(HealthConfiguration.INDICATOR)
        @ConditionalOnMissingBean(name = HealthConfiguration.INDICATOR)
        Boot4HealthIndicator memoryHealthIndicator() {
            return new Boot4HealthIndicator(() -> MemoryHealth.Finding.OFF);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(NamedInHealthGroup.class)
    @ConditionalOnClass(name = HealthConfiguration.BOOT3)
    static class Boot3 {

        @Bean(HealthConfiguration.INDICATOR)
        @ConditionalOnMissingBean(name = HealthConfiguration.INDICATOR)
        Boot3HealthIndicator memoryHealthIndicator() {
            return new Boot3HealthIndicator(() -> MemoryHealth.Finding.OFF);
        }
    }
}
