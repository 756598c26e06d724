package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.Checkpoint;
import dev.headroom.internal.jvm.AgentLoader;
import java.io.IOException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Connects the agent's checkpoints, if there is an agent, for as long as the context lives. Loading one makes the JVM discard all
 * compiled code, so this is a post-processor in order to be created before other beans.
 */
final class AgentLink implements BeanFactoryPostProcessor, AutoCloseable {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private boolean connected;

    AgentLink(ClassLoader loader, boolean wanted) {
        if (wanted) {
            connect(loader);
        }
    }

    private void connect(ClassLoader loader) {
        // Loads what a checkpoint needs, before one can be reached during the loading of a class.
        Checkpoint.hooked(null, 0);
        try {
            AgentLoader.connect(loader, Checkpoint::hooked).ifPresent(threshold -> {
                Checkpoint.connect(threshold);
                connected = true;
                logger.info("Headroom's agent has put checkpoints in the JDK.");
            });
        } catch (IOException ex) {
            logger.warn("Headroom carries on without its agent, which could not be loaded: " + ex.getMessage());
        }
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}

    @Override
    public void close() {
        if (connected) {
            connected = false;
            Checkpoint.disconnect();
        }
    }
}
