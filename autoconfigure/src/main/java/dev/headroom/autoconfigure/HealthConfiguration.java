package dev.headroom.autoconfigure;

import dev.headroom.internal.actuate.Boot3HealthIndicator;
import dev.headroom.internal.actuate.Boot4HealthIndicator;
import dev.headroom.internal.actuate.MemoryHealth;
import dev.headroom.internal.actuate.Report;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.History;
import dev.headroom.internal.settings.HeadroomProperties;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Boot 3 and Boot 4 keep their health types, and the condition for an enabled indicator, in different packages. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnExpression(
        "'${management.health.memory.enabled:${management.health.defaults.enabled:true}}'.equalsIgnoreCase('true')")
class HealthConfiguration {

    static final String INDICATOR = "memoryHealthIndicator";
    static final String BOOT4 = "org.springframework.boot.health.contributor.HealthIndicator";
    static final String BOOT3 = "org.springframework.boot.actuate.health.HealthIndicator";

    @Bean
    MemoryHealth headroomHealth(Report report, Guard guard, History history, HeadroomProperties properties) {
        HeadroomProperties.Health health = properties.health();
        return new MemoryHealth(report, guard, history, health.outOfService(), health.downAfter());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = BOOT4)
    static class Boot4 {

        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        Boot4HealthIndicator memoryHealthIndicator(MemoryHealth health) {
            return new Boot4HealthIndicator(health::find);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = BOOT3)
    static class Boot3 {

        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        Boot3HealthIndicator memoryHealthIndicator(MemoryHealth health) {
            return new Boot3HealthIndicator(health::find);
        }
    }
}
