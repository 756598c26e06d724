package dev.headroom.autoconfigure;

import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.jobs.ApplicationExecutor;
import dev.headroom.internal.jobs.AsyncMethods;
import dev.headroom.internal.jobs.Jobs;
import dev.headroom.internal.jobs.ScheduledMethods;
import dev.headroom.internal.jobs.Tasks;
import dev.headroom.internal.settings.Declaration;
import dev.headroom.internal.settings.HeadroomProperties;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/** The beans are there even when jobs are switched off, so that the switch works after AOT processing. */
@Configuration(proxyBeanMethods = false)
@Import({ListenerConfiguration.class, BatchConfiguration.class})
class JobConfiguration {

    @Bean
    Jobs headroomJobs(Guard guard, HeadroomProperties properties, Dormancy dormancy, Declaration.Reader declarations) {
        boolean enabled = properties.jobs().enabled() && !dormancy.dormant();
        return new Jobs(guard, declarations, enabled);
    }

    @Bean
    Tasks headroomTasks(Jobs jobs) {
        return new Tasks(jobs);
    }

    @Bean
    JobLifecycle headroomJobLifecycle(Jobs jobs) {
        return new JobLifecycle(jobs);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ScheduledMethods headroomScheduledMethods(ObjectProvider<Jobs> jobs) {
        return new ScheduledMethods(jobs::getObject);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static AsyncMethods headroomAsyncMethods(ObjectProvider<Tasks> tasks) {
        return new AsyncMethods(tasks::getObject);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ApplicationExecutor headroomApplicationExecutor(ObjectProvider<Tasks> tasks) {
        return new ApplicationExecutor(tasks::getObject);
    }
}
