package dev.headroom.autoconfigure;

import dev.headroom.internal.data.CommitVeto;
import dev.headroom.internal.data.EntityCheckpoints;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.StopLog;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.Stopping.class)
class StopConfiguration {

    @Bean
    static AgentLink headroomAgent(ApplicationContext context) {
        return new AgentLink(Objects.requireNonNullElse(context.getClassLoader(), Guard.class.getClassLoader()));
    }

    @Bean
    @Lazy(false)
    InitializingBean headroomCheckpoints(Guard guard, ApplicationContext context) {
        BeanFactory beans = context.getAutowireCapableBeanFactory();
        List<String> packages = AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
        return () -> guard.checkpoints().enable(packages);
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
