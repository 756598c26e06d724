package dev.headroom.integration.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A Kafka broker inside this JVM, on loopback. Spring's embedded one would listen on every interface. */
final class KafkaServer implements AutoCloseable {

    static final int PARTITIONS = 4;

    private final String address = "127.0.0.1:" + Service.freePort();
    private final KafkaRaftServer server;

    KafkaServer(Path folder) throws IOException {
        String settings = """
                process.roles=broker,controller
                node.id=1
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                advertised.listeners=PLAINTEXT://%1$s
                controller.listener.names=CONTROLLER
                controller.quorum.voters=1@%2$s
                log.dirs=%3$s
                log.cleaner.dedupe.buffer.size=2097152
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                """.formatted(address, "127.0.0.1:" + Service.freePort(), folder.resolve("data"));
        Path file = Files.writeString(folder.resolve("server.properties"), settings);
        String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config", file.toString()};
        assertThat(StorageTool.execute(format, System.out)).isZero();
        Properties properties = new Properties();
        properties.load(new StringReader(settings));
        server = new KafkaRaftServer(KafkaConfig.fromProps(properties), Time.SYSTEM);
        server.startup();
    }

    String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
