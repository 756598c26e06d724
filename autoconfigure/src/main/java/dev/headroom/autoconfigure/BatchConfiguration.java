package dev.headroom.autoconfigure;

import dev.headroom.internal.jobs.GuardedSteps;
import dev.headroom.internal.jobs.Jobs;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.batch.core.step.AbstractStep")
class BatchConfiguration {

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static GuardedSteps headroomGuardedSteps(ObjectProvider<Jobs> jobs) {
        return new GuardedSteps(jobs);
    }
}
