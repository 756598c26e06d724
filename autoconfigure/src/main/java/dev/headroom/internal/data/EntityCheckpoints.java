package dev.headroom.internal.data;

import dev.headroom.Headroom;
import dev.headroom.internal.checkpoint.Checkpoint;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import org.apache.commons.logging.LogFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PreLoadEvent;
import org.hibernate.event.spi.PreLoadEventListener;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Puts a checkpoint before each entity that Hibernate loads. That is between two calls of the driver. */
public record EntityCheckpoints(ObjectProvider<EntityManagerFactory> factories) implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        factories.forEach(EntityCheckpoints::listen);
    }

    private static void listen(EntityManagerFactory factory) {
        try {
            SessionFactoryImplementor hibernate = factory.unwrap(SessionFactoryImplementor.class);
            if (hibernate != null) {
                hibernate.getEventEngine().getListenerRegistry().appendListeners(EventType.PRE_LOAD, new Listener());
            }
        } catch (PersistenceException anotherProvider) {
            // It has no such event.
        } catch (RuntimeException | LinkageError ex) {
            LogFactory.getLog(Headroom.class)
                    .warn("Headroom has no checkpoint in this Hibernate's loading of entities, because of " + ex);
        }
    }

    private static final class Listener implements PreLoadEventListener {
        @Override
        public void onPreLoad(PreLoadEvent event) {
            Checkpoint.pass();
        }
    }
}
