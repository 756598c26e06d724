package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.HeadroomRoute;
import dev.headroom.internal.report.RouteFigures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.core.QueueBuilder;
import org.springframework.amqp.rabbit.annotation.EnableRabbit;
import org.springframework.amqp.rabbit.annotation.RabbitHandler;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.DirectRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.config.RetryInterceptorBuilder;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitAdmin;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.retry.RejectAndDontRequeueRecoverer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.annotation.Transactional;

class RabbitListenerIT extends ListenerContract {

    private static RabbitServer server;

    @BeforeAll
    static void startBroker(@TempDir Path folder) throws IOException {
        server = new RabbitServer(folder);
    }

    @AfterAll
    static void stopBroker() {
        if (server != null) {
            server.close();
        }
    }

    @Override
    Service start(String... properties) {
        return new Service(List.of(Client.class, OrderListener.class), properties);
    }

    @Override
    void send(Service service, List<String> orders) {
        RabbitTemplate template = new RabbitTemplate(service.bean(CachingConnectionFactory.class));
        orders.forEach(order -> template.convertAndSend(service.bean(Client.class).queue, order));
    }

    @Test
    void aStoppedBatchIsRolledBackAndDeliveredAgain() {
        List<String> sent = List.of("order-1", Orders.STOPPED_ONCE + 2, "order-3");
        try (Service service = new Service(List.of(Client.class, BatchListener.class))) {
            send(service, sent);
            eventually(() -> service.orders().committed().size() >= sent.size());

            assertThat(service.orders().committed()).containsExactlyInAnyOrderElementsOf(sent);
            assertThat(service.routes()).extracting(RouteFigures::stopped).containsExactly(1L);
        }
    }

    @Test
    void theHandlersOfAClassShareItsRouteInADirectContainer() {
        try (Service service = new Service(List.of(Client.class, Handlers.class))) {
            var room = service.takeTheRoom();
            send(service, List.of("order-1"));
            service.awaitWaitingJob();
            room.close();

            eventually(() -> service.orders().committed().contains("order-1"));
            assertThat(service.routes()).extracting(RouteFigures::route).contains("job RabbitListenerIT.Handlers");
        }
    }

    @EnableRabbit
    @Configuration(proxyBeanMethods = false)
    static class Client {
        private final String queue = UUID.randomUUID().toString();

        @Bean
        CachingConnectionFactory connectionFactory() {
            return new CachingConnectionFactory("127.0.0.1", server.port());
        }

        @Bean
        RabbitAdmin admin(CachingConnectionFactory connections) {
            return new RabbitAdmin(connections);
        }

        @Bean
        Queue orderQueue() {
            return QueueBuilder.durable(queue)
                    .deadLetterExchange("")
                    .deadLetterRoutingKey(queue + "-dead")
                    .build();
        }

        @Bean
        Queue deadLetterQueue() {
            return new Queue(queue + "-dead");
        }

        @Bean
        SimpleRabbitListenerContainerFactory rabbitListenerContainerFactory(CachingConnectionFactory connections) {
            SimpleRabbitListenerContainerFactory factory = simple(connections);
            factory.setAdviceChain(RetryInterceptorBuilder.stateless()
                    .backOffOptions(1, 1, 2)
                    .recoverer(new RejectAndDontRequeueRecoverer())
                    .build());
            return factory;
        }

        @Bean
        SimpleRabbitListenerContainerFactory batches(CachingConnectionFactory connections) {
            SimpleRabbitListenerContainerFactory factory = simple(connections);
            factory.setBatchListener(true);
            factory.setConsumerBatchEnabled(true);
            factory.setBatchSize(3);
            return factory;
        }

        @Bean
        DirectRabbitListenerContainerFactory direct(CachingConnectionFactory connections) {
            DirectRabbitListenerContainerFactory factory = new DirectRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
            return factory;
        }

        private static SimpleRabbitListenerContainerFactory simple(CachingConnectionFactory connections) {
            SimpleRabbitListenerContainerFactory factory = new SimpleRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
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
        @RabbitListener(queues = "#{orderQueue.name}", concurrency = "4")
        public void receive(String order) {
            orders.store(order);
        }

        @RabbitListener(queues = "#{deadLetterQueue.name}")
        public void deadLetter(String order) {
            orders.deadLetter(order);
        }
    }

    static class BatchListener {
        private final Orders orders;

        BatchListener(Orders orders) {
            this.orders = orders;
        }

        @Transactional
        @RabbitListener(queues = "#{orderQueue.name}", containerFactory = "batches")
        public void receive(List<String> batch) {
            batch.forEach(orders::store);
        }
    }

    @HeadroomRoute(cost = Orders.COST)
    @RabbitListener(queues = "#{orderQueue.name}", containerFactory = "direct")
    record Handlers(Orders orders) {
        @RabbitHandler
        void text(String order) {
            orders.store(order);
        }

        @RabbitHandler
        void number(Integer order) {
            orders.store("order-" + order);
        }
    }
}
