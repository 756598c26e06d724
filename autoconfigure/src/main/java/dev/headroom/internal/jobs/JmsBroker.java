package dev.headroom.internal.jobs;

import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.listener.AbstractMessageListenerContainer;

/** The containers of {@code @JmsListener} methods. A JMS session keeps its message for as long as it waits. */
public final class JmsBroker extends Broker {

    /** Artemis sets this on a message of over 100 KB. Asking for its text would keep one more copy while it waits. */
    private static final String ARTEMIS_LARGE_SIZE = "_AMQ_LARGE_SIZE";

    @Override
    List<ListenerContainer> containers(ListableBeanFactory beans) {
        List<ListenerContainer> found = new ArrayList<>();
        for (JmsListenerEndpointRegistry registry : beans.getBeansOfType(
                        JmsListenerEndpointRegistry.class, false, false)
                .values()) {
            for (Object container : registry.getListenerContainers()) {
                if (container instanceof AbstractMessageListenerContainer known) {
                    found.add(new Container(known));
                }
            }
        }
        return found;
    }

    private record Container(AbstractMessageListenerContainer container) implements ListenerContainer {

        @Override
        public @Nullable Object listener() {
            return container.getMessageListener();
        }

        @Override
        public void setListener(Object listener) {
            container.setupMessageListener(listener);
        }

        @Override
        public long bytesOf(Object message) {
            try {
                if (message instanceof BytesMessage bytes) {
                    return bytes.getBodyLength();
                }
                if (message instanceof Message any && any.propertyExists(ARTEMIS_LARGE_SIZE)) {
                    return any.getLongProperty(ARTEMIS_LARGE_SIZE);
                }
                String text = message instanceof TextMessage textual ? textual.getText() : null;
                return text == null ? 0 : text.length();
            } catch (JMSException unreadable) {
                // The listener's converter meets the same failure, and reports it in the usual way.
                return 0;
            }
        }
    }
}
