package dev.headroom.integration.jobs;

import static dev.headroom.integration.jobs.Service.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.HeadroomRoute;
import dev.headroom.Reservation;
import dev.headroom.internal.report.RouteFigures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.transaction.annotation.Transactional;

class KafkaListenerIT extends ListenerContract {

    private static final String TOPIC = "#{kafka.topic()}";
    private static final int MAX_POLL_INTERVAL_MS = 3000;
    private static final String SHORT_INTERVAL = "max.poll.interval.ms=" + MAX_POLL_INTERVAL_MS;

    private static KafkaServer server;

    static String address() {
        return server.address();
    }

    @BeforeAll
    static void startBroker(@TempDir Path folder) throws IOException {
        LoggingSystem.get(KafkaListenerIT.class.getClassLoader()).setLogLevel(null, LogLevel.ERROR);
        server = new KafkaServer(folder);
    }

    @AfterAll
    static void stopBroker() {
        server.close();
    }

    @Override
    Service start(String... properties) {
        return new Service(List.of(KafkaClient.class, OrderListener.class), properties);
    }

    private static Service startWith(Class<?> listener) {
        Service service = new Service(List.of(KafkaClient.class, listener));
        eventually(() -> service.bean(KafkaClient.class).partitionsHeld() == KafkaServer.PARTITIONS);
        return service;
    }

    @Override
    @SuppressWarnings("unchecked")
    void send(Service service, List<String> orders) {
        KafkaTemplate<String, String> template = service.bean(KafkaTemplate.class);
        for (int i = 0; i < orders.size(); i++) {
            template.send(service.bean(KafkaClient.class).topic(), i % KafkaServer.PARTITIONS, "", orders.get(i));
        }
        template.flush();
    }

    @SuppressWarnings("unchecked")
    private static Consumer<String, String> anotherConsumer(Service service) {
        return service.bean(ConsumerFactory.class).createConsumer();
    }

    private static List<String> orders(int from, int to) {
        return IntStream.range(from, to).mapToObj(number -> "order-" + number).toList();
    }

    @Test
    void aWaitLongerThanTheMaxPollIntervalKeepsThePartitions() throws InterruptedException {
        try (Service service = startWith(ImpatientListener.class)) {
            Reservation room = service.takeTheRoom();
            send(service, orders(0, 20));
            service.awaitWaitingJob();
            send(service, orders(20, 40));
            Thread.sleep(2 * MAX_POLL_INTERVAL_MS);
            assertThat(service.orders().committed()).isEmpty();
            room.close();

            eventually(() -> service.orders().committed().containsAll(orders(0, 40)));
            assertThat(service.orders().committed()).hasSize(40);
            assertThat(service.bean(KafkaClient.class).partitionsRevoked()).isZero();
        }
    }

    @Test
    void aRebalanceDuringAWaitLosesNoRecord() {
        try (Service service = startWith(ImpatientListener.class)) {
            KafkaClient client = service.bean(KafkaClient.class);
            Reservation room = service.takeTheRoom();
            send(service, orders(0, 20));
            service.awaitWaitingJob();
            send(service, orders(20, 40));
            try (Consumer<String, String> visitor = anotherConsumer(service)) {
                visitor.subscribe(List.of(client.topic()));
                while (visitor.assignment().isEmpty()) {
                    visitor.poll(Duration.ofMillis(50));
                    visitor.assignment().forEach(partition -> visitor.seek(partition, 0));
                }
            }
            eventually(() -> client.partitionsRevoked() > 0 && client.partitionsHeld() == KafkaServer.PARTITIONS);
            room.close();

            eventually(() -> service.orders().committed().containsAll(orders(0, 40)));
        }
    }

    @Test
    void withAutoCommitAWaitCommitsNothing() throws InterruptedException {
        try (Service service = startWith(AutoCommitListener.class);
                Consumer<String, String> reader = anotherConsumer(service)) {
            service.takeTheRoom();
            send(service, List.of("order-1"));
            service.awaitWaitingJob();
            Thread.sleep(MAX_POLL_INTERVAL_MS / 2);

            TopicPartition first =
                    new TopicPartition(service.bean(KafkaClient.class).topic(), 0);
            assertThat(reader.committed(Set.of(first)).values())
                    .allMatch(offset -> offset == null || offset.offset() == 0);
        }
    }

    @Test
    void theAdviceChainRunsOnceAndOutsideOfTheJob() {
        try (Service service = startWith(AdvisedListener.class)) {
            List<String> calls = service.bean(AdvisedListener.class).calls;
            Reservation room = service.takeTheRoom();
            send(service, List.of("order-1"));
            service.awaitWaitingJob();
            assertThat(calls).containsExactly("advice");
            room.close();

            eventually(() -> calls.contains("order-1"));
            assertThat(calls).containsExactly("advice", "order-1");
        }
    }

    @Test
    void aStoppedBatchIsRolledBackAndDeliveredAgain() {
        List<String> sent = new ArrayList<>(orders(0, 10));
        sent.add(Orders.STOPPED_ONCE + 10);
        try (Service service = startWith(BatchListener.class)) {
            send(service, sent);
            eventually(() -> service.orders().committed().size() >= sent.size());

            assertThat(service.orders().committed()).containsExactlyInAnyOrderElementsOf(sent);
            assertThat(service.routes()).extracting(RouteFigures::stopped).containsExactly(1L);
        }
    }

    @Test
    void aLargeRecordGetsACostOfItsOwn() {
        try (Service service = startWith(CollectingListener.class)) {
            List<String> sent = List.of("tiny", "x".repeat(100_000), "small");
            send(service, sent);
            eventually(() -> service.bean(CollectingListener.class).received.containsAll(sent));

            assertThat(service.shapes()).isEqualTo(2);
        }
    }

    @Test
    void aListenerThatReturnsAFutureIsLeftAlone() {
        try (Service service = startWith(FutureListener.class)) {
            send(service, List.of("order-1"));
            eventually(() -> service.orders().committed().contains("order-1"));

            assertThat(service.routes()).isEmpty();
        }
    }

    static class OrderListener {
        private final Orders orders;

        OrderListener(Orders orders) {
            this.orders = orders;
        }

        @Transactional
        @HeadroomRoute(cost = Orders.COST)
        @KafkaListener(topics = TOPIC, concurrency = "4")
        public void receive(String order) {
            orders.store(order);
        }

        @KafkaListener(topics = "#{kafka.deadLetters()}", groupId = "#{kafka.deadLetters()}")
        public void deadLetter(String order) {
            orders.deadLetter(order);
        }
    }

    record ImpatientListener(Orders orders) {
        @HeadroomRoute(cost = Orders.COST)
        @KafkaListener(topics = TOPIC, properties = SHORT_INTERVAL)
        void receive(String order) {
            orders.store(order);
        }
    }

    record AutoCommitListener(Orders orders) {
        @HeadroomRoute(cost = Orders.COST)
        @KafkaListener(
                topics = TOPIC,
                properties = {SHORT_INTERVAL, "enable.auto.commit=true", "auto.commit.interval.ms=10"})
        void receive(String order) {
            orders.store(order);
        }
    }

    static class AdvisedListener {
        private final List<String> calls = new CopyOnWriteArrayList<>();

        AdvisedListener(ConcurrentKafkaListenerContainerFactory<String, String> factory) {
            MethodInterceptor advice = invocation -> {
                if (invocation.getMethod().getName().equals("onMessage")) {
                    calls.add("advice");
                }
                return invocation.proceed();
            };
            factory.getContainerProperties().setAdviceChain(advice);
        }

        @HeadroomRoute(cost = Orders.COST)
        @KafkaListener(topics = TOPIC)
        void receive(String order) {
            calls.add(order);
        }
    }

    static class BatchListener {
        private final Orders orders;

        BatchListener(Orders orders) {
            this.orders = orders;
        }

        @Transactional
        @KafkaListener(topics = TOPIC, batch = "true")
        public void receive(List<String> batch) {
            batch.forEach(orders::store);
        }
    }

    static class CollectingListener {
        private final List<String> received = new CopyOnWriteArrayList<>();

        @KafkaListener(topics = TOPIC)
        void receive(String order) {
            received.add(order);
        }
    }

    record FutureListener(Orders orders) {
        @KafkaListener(topics = TOPIC)
        CompletableFuture<Void> receive(String order) {
            return CompletableFuture.runAsync(() -> orders.store(order));
        }
    }
}
