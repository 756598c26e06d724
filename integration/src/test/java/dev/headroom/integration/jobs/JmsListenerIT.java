package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import dev.headroom.HeadroomRoute;
import jakarta.jms.ConnectionFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.jms.listener.DefaultMessageListenerContainer;
import org.springframework.jms.listener.adapter.MessagingMessageListenerAdapter;
import org.springframework.transaction.annotation.Transactional;

class JmsListenerIT extends ListenerContract {

    private EmbeddedActiveMQ broker;

    @BeforeEach
    void startBroker(@TempDir Path folder) throws Exception {
        broker = ArtemisServer.start(folder);
    }

    @AfterEach
    void stopBroker() throws Exception {
        broker.stop();
    }

    @Override
    Service start(String... properties) {
        return new Service(List.of(Client.class, OrderListener.class), properties);
    }

    @Override
    void send(Service service, List<String> orders) {
        new JmsTemplate(service.bean(ConnectionFactory.class)).execute("orders", (session, producer) -> {
            for (String order : orders) {
                producer.send(session.createTextMessage(order));
            }
            return null;
        });
    }

    @Test
    void aGuardedListenerKeepsItsTypeAndItsBeanGetsNoProxy() {
        try (Service service = new Service(List.of(Client.class, PlainListener.class))) {
            send(service, List.of(Orders.ALWAYS_STOPPED + 1));
            eventually(
                    () -> service.orders().attempts(Orders.ALWAYS_STOPPED + 1).size() == 2);

            var container = (DefaultMessageListenerContainer)
                    service.bean(JmsListenerEndpointRegistry.class).getListenerContainer("plain");
            assertThat(container.getMessageListener()).isInstanceOf(MessagingMessageListenerAdapter.class);
            assertThat(service.bean(PlainListener.class)).isExactlyInstanceOf(PlainListener.class);
        }
    }

    @Test
    void messagesOfVeryDifferentSizesGetCostsOfTheirOwn() {
        try (Service service = new Service(List.of(Client.class, CountingListener.class))) {
            JmsTemplate jms = new JmsTemplate(service.bean(ConnectionFactory.class));
            List<Object> bodies =
                    List.of("tiny", new byte[100], "x".repeat(40_000), new byte[300_000], "x".repeat(1_000_000));
            bodies.forEach(body -> jms.convertAndSend("orders", body));
            eventually(() -> service.bean(CountingListener.class).received.get() == bodies.size());

            assertThat(service.shapes()).isEqualTo(4);
        }
    }

    @Test
    void anInvalidCostFailsTheStartAndNamesTheMethod() {
        assertThatException()
                .isThrownBy(() -> new Service(List.of(Client.class, InvalidListener.class)).close())
                .withStackTraceContaining("plenty")
                .withStackTraceContaining("InvalidListener");
    }

    @EnableJms
    @Configuration(proxyBeanMethods = false)
    static class Client {

        @Bean
        ActiveMQConnectionFactory connectionFactory() {
            return new ActiveMQConnectionFactory(ArtemisServer.URL);
        }

        @Bean
        DefaultJmsListenerContainerFactory jmsListenerContainerFactory(ConnectionFactory connections) {
            DefaultJmsListenerContainerFactory factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setSessionTransacted(true);
            factory.setReceiveTimeout(100L);
            return factory;
        }
    }

    static class OrderListener {
        private final Orders orders;

        OrderListener(Orders orders) {
            this.orders = orders;
        }

        @Transactional
        @HeadroomRoute(cost = Orders.COST)
        @JmsListener(destination = "orders", concurrency = "4-4")
        public void receive(String order) {
            orders.store(order);
        }

        @JmsListener(destination = ArtemisServer.DEAD_LETTERS)
        public void deadLetter(String order) {
            orders.deadLetter(order);
        }
    }

    record PlainListener(Orders orders) {
        @JmsListener(id = "plain", destination = "orders")
        void receive(String order) {
            orders.store(order);
        }
    }

    static class CountingListener {
        private final AtomicInteger received = new AtomicInteger();

        @JmsListener(destination = "orders")
        void receive() {
            received.incrementAndGet();
        }
    }

    record InvalidListener(Orders orders) {
        @HeadroomRoute(cost = "plenty")
        @JmsListener(destination = "orders")
        void receive(String order) {
            orders.store(order);
        }
    }
}
