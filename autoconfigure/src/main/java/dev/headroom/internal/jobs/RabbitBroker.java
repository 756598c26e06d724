package dev.headroom.internal.jobs;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageListener;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.beans.factory.ListableBeanFactory;

/** The containers of {@code @RabbitListener} methods. The client sends heartbeats on a thread of its own. */
public final class RabbitBroker extends Broker {

    @Override
    List<ListenerContainer> containers(ListableBeanFactory beans) {
        List<ListenerContainer> found = new ArrayList<>();
        for (RabbitListenerEndpointRegistry registry : beans.getBeansOfType(
                        RabbitListenerEndpointRegistry.class, false, false)
                .values()) {
            // The elements' interface is in another package in Spring AMQP 3, so it must not be named here.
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
            container.setupMessageListener((MessageListener) listener);
        }

        @Override
        public long bytesOf(Object message) {
            return message instanceof Message known ? known.getBody().length : 0;
        }
    }
}
