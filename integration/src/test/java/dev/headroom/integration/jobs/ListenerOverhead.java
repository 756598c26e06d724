package dev.headroom.integration.jobs;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.DeliveryMode;
import jakarta.jms.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.jms.listener.DefaultMessageListenerContainer;
import org.springframework.jms.listener.SessionAwareMessageListener;
import org.springframework.util.FileSystemUtils;

/**
 * Measures what the guard costs a listener while memory is ample. One container drains a full queue in short rounds, with
 * and without the guarding proxy by turns. The broker is in memory and the listener only parses 1 KB of JSON, so the
 * guard's share is as large as it gets.
 */
public final class ListenerOverhead {

    private static final int MESSAGES = 1000;
    private static final int WARM_UP_PAIRS = 40;
    private static final int PAIRS = 80;
    private static final String ORDER = "[" + "{\"sku\":\"teapot\",\"quantity\":2},".repeat(33) + "{}]";

    private final Parser parser;
    private final JmsTemplate jms;
    private final DefaultMessageListenerContainer container;

    private ListenerOverhead(Service service) {
        parser = service.bean(Parser.class);
        jms = new JmsTemplate(service.bean(ConnectionFactory.class));
        container = (DefaultMessageListenerContainer)
                service.bean(JmsListenerEndpointRegistry.class).getListenerContainer("parser");
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("listener-overhead");
        EmbeddedActiveMQ broker = ArtemisServer.start(folder);
        try (Service service = new Service(List.of(JmsListenerIT.Client.class, Parser.class))) {
            new ListenerOverhead(service).measure();
        } finally {
            broker.stop();
            FileSystemUtils.deleteRecursively(folder);
        }
        // The idle threads of Artemis's client would keep the JVM alive.
        System.exit(0);
    }

    private void measure() throws InterruptedException {
        Object proxy = container.getMessageListener();
        Side guarded = new Side(proxy);
        Side unguarded = new Side(AopProxyUtils.getSingletonTarget(proxy));
        List<Double> ratios = new ArrayList<>();
        List<Double> rates = new ArrayList<>();
        for (int pair = 0; pair < WARM_UP_PAIRS + PAIRS; pair++) {
            for (Side side : pair % 2 == 0 ? List.of(guarded, unguarded) : List.of(unguarded, guarded)) {
                side.drainOneRound();
            }
            if (pair >= WARM_UP_PAIRS) {
                ratios.add(guarded.perSecond / unguarded.perSecond);
                rates.add(unguarded.perSecond);
            }
        }
        Collections.sort(ratios);
        Collections.sort(rates);
        System.out.printf("Unguarded: %.0f messages a second%n", rates.get(PAIRS / 2));
        System.out.printf(
                "Guarded / unguarded: %.3f (quartiles %.3f and %.3f, %d pairs)%n",
                ratios.get(PAIRS / 2), ratios.get(PAIRS / 4), ratios.get(PAIRS * 3 / 4), PAIRS);
        System.out.printf(
                "Longest from delivery to the method, warm-up included: %d ms guarded, %d ms unguarded%n",
                guarded.longestWaitMillis(), unguarded.longestWaitMillis());
    }

    /** The listener with or without its proxy. */
    private final class Side {
        private final SessionAwareMessageListener<Message> listener;
        private final LongAccumulator longestWait = new LongAccumulator(Math::max, 0);
        private double perSecond;

        @SuppressWarnings("unchecked")
        Side(Object listener) {
            this.listener = (SessionAwareMessageListener<Message>) listener;
        }

        void drainOneRound() throws InterruptedException {
            container.stop();
            fillQueue();
            CountDownLatch left = new CountDownLatch(MESSAGES);
            AtomicLong firstDelivery = new AtomicLong();
            container.setupMessageListener((SessionAwareMessageListener<Message>) (message, session) -> {
                long delivered = System.nanoTime();
                firstDelivery.compareAndSet(0, delivered);
                listener.onMessage(message, session);
                longestWait.accumulate(parser.entered.get()[0] - delivered);
                left.countDown();
            });
            container.start();
            if (!left.await(1, TimeUnit.MINUTES)) {
                throw new IllegalStateException(left.getCount() + " messages were not handled within a minute");
            }
            perSecond = MESSAGES * 1e9 / (System.nanoTime() - firstDelivery.get());
        }

        long longestWaitMillis() {
            return TimeUnit.NANOSECONDS.toMillis(longestWait.get());
        }
    }

    private void fillQueue() {
        jms.execute("orders", (session, producer) -> {
            producer.setDeliveryMode(DeliveryMode.NON_PERSISTENT);
            for (int i = 0; i < MESSAGES; i++) {
                producer.send(session.createTextMessage(ORDER));
            }
            return null;
        });
    }

    static class Parser {
        private final ObjectMapper json = new ObjectMapper();
        private final ThreadLocal<long[]> entered = ThreadLocal.withInitial(() -> new long[1]);

        @JmsListener(id = "parser", destination = "orders", concurrency = "4-4")
        void receive(String order) throws IOException {
            entered.get()[0] = System.nanoTime();
            json.readTree(order);
        }
    }
}
