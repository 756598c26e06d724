package dev.headroom.internal.jobs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;

/** The containers of {@code @KafkaListener} methods. A consumer that waits must keep polling: see {@link KafkaKeepAlive}. */
public final class KafkaBroker extends Broker {

    private static final String DEFAULT_MAX_POLL_INTERVAL_MS = "300000";

    @Override
    List<ListenerContainer> containers(ListableBeanFactory beans) {
        List<ListenerContainer> found = new ArrayList<>();
        for (KafkaListenerEndpointRegistry registry : beans.getBeansOfType(
                        KafkaListenerEndpointRegistry.class, false, false)
                .values()) {
            for (Object container : registry.getListenerContainers()) {
                if (container instanceof AbstractMessageListenerContainer<?, ?> known) {
                    found.add(new Container(known, mayPollEarly(known), maxPollInterval(known)));
                }
            }
        }
        return found;
    }

    /**
     * Whether the consumer may poll while it holds records that it has not processed. With auto-commit, that poll would
     * commit them. In a Kafka transaction, it could rejoin the group and so escape the fencing that prevents duplicates.
     */
    private static boolean mayPollEarly(AbstractMessageListenerContainer<?, ?> container) {
        boolean autoCommit =
                Boolean.parseBoolean(setting(container, ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false"));
        return !autoCommit && container.getContainerProperties().getKafkaAwareTransactionManager() == null;
    }

    private static Duration maxPollInterval(AbstractMessageListenerContainer<?, ?> container) {
        String millis = setting(container, ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, DEFAULT_MAX_POLL_INTERVAL_MS);
        return Duration.ofMillis(Long.parseLong(millis));
    }

    /** Returns a consumer's setting. The listener's own properties override those of its consumer factory. */
    private static String setting(AbstractMessageListenerContainer<?, ?> container, String key, String fallback) {
        Properties overrides = container.getContainerProperties().getKafkaConsumerProperties();
        Object value = overrides.getOrDefault(key, overrides.getProperty(key));
        if (value == null
                && new DirectFieldAccessor(container).getPropertyValue("consumerFactory")
                        instanceof ConsumerFactory<?, ?> factory) {
            value = factory.getConfigurationProperties().get(key);
        }
        return Objects.toString(value, fallback).trim();
    }

    private record Container(
            AbstractMessageListenerContainer<?, ?> container, boolean mayPollEarly, Duration maxPollInterval)
            implements ListenerContainer {

        /** One that returns a future works on other threads, and Spring Kafka 3 would not retry it behind a proxy. */
        @Override
        public @Nullable Object listener() {
            Object listener = container.getContainerProperties().getMessageListener();
            Object adapter = listener;
            while (adapter instanceof DelegatingMessageListener<?> delegating) {
                adapter = delegating.getDelegate();
            }
            return adapter instanceof AsyncRepliesAware replies && replies.isAsyncReplies() ? null : listener;
        }

        @Override
        public void setListener(Object listener) {
            container.setupMessageListener(listener);
        }

        @Override
        public long bytesOf(Object message) {
            if (message instanceof ConsumerRecord<?, ?> record) {
                // The size of a missing key or value is -1.
                return (long) Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize());
            }
            return 0;
        }

        @Override
        public Runnable keepAlive(@Nullable Object[] arguments) {
            if (mayPollEarly && arguments[arguments.length - 1] instanceof Consumer<?, ?> consumer) {
                return new KafkaKeepAlive(consumer, maxPollInterval);
            }
            return Jobs.NO_KEEP_ALIVE;
        }
    }
}
