package dev.headroom.autoconfigure;

import dev.headroom.internal.data.CommitVeto;
import dev.headroom.internal.data.EntityCheckpoints;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.jvm.Hotspot;
import dev.headroom.internal.report.StopLog;
import dev.headroom.internal.stack.RiskLog;
import dev.headroom.internal.stack.Stacks;
import jakarta.persistence.EntityManagerFactory;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.context.annotation.ScannedGenericBeanDefinition;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.Stopping.class)
class StopConfiguration {

    @Bean
    static AgentLink headroomAgent(ApplicationContext context) {
        return new AgentLink(
                Objects.requireNonNullElse(context.getClassLoader(), Guard.class.getClassLoader()),
                Enabled.Stopping.isOn(context.getEnvironment()));
    }

    @Bean
    @Lazy(false)
    InitializingBean headroomCheckpoints(Guard guard, ConfigurableListableBeanFactory beans, Environment environment) {
        return () -> {
            if (Enabled.Stopping.isOn(environment)) {
                guard.checkpoints()
                        .enable(
                                new Stacks(applicationPackages(beans)),
                                new RiskLog(Hotspot.exitsOnOutOfMemory()),
                                guard.readings()::allocatedEver);
            }
        };
    }

    /** Returns the packages of the application's own code: those that Boot knows as such, and those of scanned beans. */
    private static Set<String> applicationPackages(ConfigurableListableBeanFactory beans) {
        Set<String> packages = new HashSet<>();
        if (AutoConfigurationPackages.has(beans)) {
            packages.addAll(AutoConfigurationPackages.get(beans));
        }
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name) instanceof ScannedGenericBeanDefinition scanned) {
                packages.add(ClassUtils.getPackageName(scanned.getMetadata().getClassName()));
            }
        }
        return packages;
    }

    @Bean
    StopLog headroomStopLog() {
        return new StopLog();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.transaction.ConfigurableTransactionManager")
    static class Transactions {

        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static CommitVeto headroomCommitVeto() {
            return new CommitVeto();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.hibernate.event.spi.PreLoadEventListener")
    static class Hibernate {

        @Bean
        EntityCheckpoints headroomEntityCheckpoints(ObjectProvider<EntityManagerFactory> factories) {
            return new EntityCheckpoints(factories);
        }
    }
}
