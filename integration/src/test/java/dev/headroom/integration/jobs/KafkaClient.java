package dev.headroom.integration.jobs;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.EnableKafka;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.util.backoff.FixedBackOff;

/** The Kafka side of an application: a new topic of four partitions, one retry, and a topic for dead letters. */
@EnableKafka
@Configuration(value = "kafka", proxyBeanMethods = false)
class KafkaClient implements ConsumerRebalanceListener {

    private final String address = KafkaListenerIT.address();
    private final String topic = UUID.randomUUID().toString();
    private final AtomicInteger assigned = new AtomicInteger();
    private final AtomicInteger revoked = new AtomicInteger();

    KafkaClient() throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", address))) {
            admin.createTopics(List.of(
                            new NewTopic(topic, KafkaServer.PARTITIONS, (short) 1),
                            new NewTopic(deadLetters(), 1, (short) 1)))
                    .all()
                    .get();
        }
    }

    public String topic() {
        return topic;
    }

    public final String deadLetters() {
        return topic + "-dead";
    }

    int partitionsHeld() {
        return assigned.get() - revoked.get();
    }

    int partitionsRevoked() {
        return revoked.get();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        assigned.addAndGet(partitions.size());
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        revoked.addAndGet(partitions.size());
    }

    @Bean
    DefaultKafkaProducerFactory<String, String> producers() {
        return new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", address), new StringSerializer(), new StringSerializer());
    }

    @Bean
    KafkaTemplate<String, String> template(DefaultKafkaProducerFactory<String, String> producers) {
        return new KafkaTemplate<>(producers);
    }

    @Bean
    DefaultKafkaConsumerFactory<String, String> consumers() {
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                address,
                "group.id",
                topic,
                "auto.offset.reset",
                "earliest",
                "heartbeat.interval.ms",
                100,
                "fetch.max.wait.ms",
                20);
        return new DefaultKafkaConsumerFactory<>(settings, new StringDeserializer(), new StringDeserializer());
    }

    @Bean
    ConcurrentKafkaListenerContainerFactory<String, String> kafkaListenerContainerFactory(
            DefaultKafkaConsumerFactory<String, String> consumers, KafkaTemplate<String, String> template) {
        var factory = new ConcurrentKafkaListenerContainerFactory<String, String>();
        factory.setConsumerFactory(consumers);
        factory.getContainerProperties().setConsumerRebalanceListener(this);
        factory.getContainerProperties().setPollTimeout(100);
        var recoverer =
                new DeadLetterPublishingRecoverer(template, (record, failure) -> new TopicPartition(deadLetters(), 0));
        factory.setCommonErrorHandler(new DefaultErrorHandler(recoverer, new FixedBackOff(0, 1)));
        return factory;
    }
}
