package dev.headroom.internal.jobs;

import dev.headroom.Headroom;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/**
 * Keeps a consumer in its group while one delivery waits for memory, by polling with all partitions paused.
 *
 * <p>Such a poll also lets a rebalance go ahead, after which the records in hand are delivered a second time. So polling
 * begins only when a tenth of {@code max.poll.interval.ms} has passed. From then on it is steady, because a rebalance
 * takes several polls to complete.
 */
final class KafkaKeepAlive implements Runnable {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final Duration POLL_TIMEOUT = Duration.ofMillis(10);

    private final Consumer<?, ?> consumer;
    private final Duration maxPollInterval;

    private boolean polling;
    private boolean warned;

    KafkaKeepAlive(Consumer<?, ?> consumer, Duration maxPollInterval) {
        this.consumer = consumer;
        this.maxPollInterval = maxPollInterval;
    }

    @Override
    public void run() {
        try {
            polling = polling || pollIsDue();
            if (polling) {
                pollPaused();
            }
        } catch (WakeupException forContainer) {
            // It only cuts a poll short. The container checks for a stop or a pause before it polls again.
            logger.trace("A Kafka consumer was woken while its record waited for memory");
        } catch (RuntimeException failure) {
            if (!warned) {
                warned = true;
                logger.warn(
                        "A Kafka consumer could not poll while its record waited for memory. It may lose its"
                                + " partitions, and the record is then delivered again.",
                        failure);
            }
        }
    }

    private boolean pollIsDue() {
        for (Metric metric : consumer.metrics().values()) {
            if (metric.metricName().name().equals("last-poll-seconds-ago")
                    && metric.metricValue() instanceof Number seconds) {
                return seconds.longValue() >= maxPollInterval.dividedBy(10).toSeconds();
            }
        }
        return true;
    }

    private void pollPaused() {
        Set<TopicPartition> pausedHere = new HashSet<>(consumer.assignment());
        pausedHere.removeAll(consumer.paused());
        consumer.pause(pausedHere);
        try {
            // A partition that is assigned during the poll is not paused. Its records are left for the container.
            ConsumerRecords<?, ?> early = consumer.poll(POLL_TIMEOUT);
            for (TopicPartition partition : early.partitions()) {
                consumer.seek(partition, early.records(partition).get(0).offset());
            }
        } finally {
            pausedHere.retainAll(consumer.assignment());
            consumer.resume(pausedHere);
        }
    }
}
