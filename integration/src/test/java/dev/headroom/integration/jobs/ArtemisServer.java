package dev.headroom.integration.jobs;

import java.nio.file.Path;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** An Artemis broker inside this JVM, which opens no socket and dead-letters a message after two deliveries. */
final class ArtemisServer {

    static final String URL = "vm://0";
    static final String DEAD_LETTERS = "dead-letters";

    private ArtemisServer() {}

    static EmbeddedActiveMQ start(Path folder) throws Exception {
        ConfigurationImpl settings = new ConfigurationImpl();
        settings.setBrokerInstance(folder.toFile());
        settings.setPersistenceEnabled(false)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAcceptorConfiguration("in-vm", URL)
                .addQueueConfiguration(QueueConfiguration.of(DEAD_LETTERS).setRoutingType(RoutingType.ANYCAST))
                .addAddressSetting(
                        "#",
                        new AddressSettings()
                                .setMaxDeliveryAttempts(2)
                                .setDeadLetterAddress(SimpleString.of(DEAD_LETTERS)));
        return new EmbeddedActiveMQ().setConfiguration(settings).start();
    }
}
