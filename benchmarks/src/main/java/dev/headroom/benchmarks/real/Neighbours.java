package dev.headroom.benchmarks.real;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Users of memory that are not requests. Each is off unless its property is set. */
@Configuration(proxyBeanMethods = false)
class Neighbours {

    private static final int ORDERS_IN_MESSAGE = 100;
    private static final String ORDER = """
            {"id":1000001,"sku":"SKU-1000001","customer":"customer-1000001","quantity":3,"price":19.95}""";
    private static final TypeReference<List<Map<String, Object>>> ORDERS = new TypeReference<>() {};

    /** Stands for a library that takes its pool of direct memory at the start, and keeps it. */
    @Bean
    @ConditionalOnProperty("shop.pool-kb")
    ByteBuffer pool(@Value("${shop.pool-kb}") int kilobytes) {
        return ByteBuffer.allocateDirect(kilobytes * 1024);
    }

    /** Stands for a message listener with a backlog. A parsed message holds about 50 KB. */
    @Bean
    @ConditionalOnProperty("shop.queued-messages")
    ApplicationRunner listener(JsonMapper json, @Value("${shop.queued-messages}") int queued) {
        Thread thread = new Thread(() -> listen(json, queued), "listener");
        thread.setDaemon(true);
        return arguments -> thread.start();
    }

    private static void listen(JsonMapper json, int queued) {
        byte[] message =
                ("[" + (ORDER + ",").repeat(ORDERS_IN_MESSAGE - 1) + ORDER + "]").getBytes(StandardCharsets.UTF_8);
        Queue<List<Map<String, Object>>> queue = new ArrayDeque<>();
        while (!Thread.currentThread().isInterrupted()) {
            queue.add(json.readValue(message, ORDERS));
            if (queue.size() > queued) {
                queue.remove();
            }
        }
    }
}
