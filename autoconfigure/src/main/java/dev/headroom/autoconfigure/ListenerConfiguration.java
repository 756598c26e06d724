package dev.headroom.autoconfigure;

import dev.headroom.internal.jobs.Broker;
import dev.headroom.internal.jobs.GuardedListeners;
import dev.headroom.internal.jobs.JmsBroker;
import dev.headroom.internal.jobs.Jobs;
import dev.headroom.internal.jobs.KafkaBroker;
import dev.headroom.internal.jobs.RabbitBroker;
import dev.headroom.internal.report.BacklogHint;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Guards the listeners of each broker whose library is there, and names the settings that bound its client's buffer. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.messaging.handler.HandlerMethod")
class ListenerConfiguration {

    @Bean
    GuardedListeners headroomGuardedListeners(Jobs jobs, ObjectProvider<Broker> brokers, ListableBeanFactory beans) {
        return new GuardedListeners(jobs, brokers.stream().toList(), beans);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {"org.springframework.jms.config.JmsListenerEndpointRegistry", "jakarta.jms.Message"})
    static class Jms {

        @Bean
        Broker headroomJmsBroker() {
            return new JmsBroker();
        }

        @Bean
        BacklogHint headroomJmsBacklog() {
            return new BacklogHint("A JMS client buffers messages ahead of its listeners, which consumerWindowSize"
                    + " (Artemis) or jms.prefetchPolicy.all (ActiveMQ Classic) in the broker's URL bounds.");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.kafka.config.KafkaListenerEndpointRegistry")
    static class Kafka {

        @Bean
        Broker headroomKafkaBroker() {
            return new KafkaBroker();
        }

        @Bean
        BacklogHint headroomKafkaBacklog() {
            return new BacklogHint("Kafka's client buffers records ahead of its listeners, which fetch.max.bytes,"
                    + " max.partition.fetch.bytes and max.poll.records bound.");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry")
    static class Rabbit {

        @Bean
        Broker headroomRabbitBroker() {
            return new RabbitBroker();
        }

        @Bean
        BacklogHint headroomRabbitBacklog() {
            return new BacklogHint("RabbitMQ's client buffers messages ahead of its listeners, which"
                    + " spring.rabbitmq.listener.simple.prefetch (or direct.prefetch) bounds.");
        }
    }
}
