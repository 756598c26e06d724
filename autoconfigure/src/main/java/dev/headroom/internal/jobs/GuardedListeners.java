package dev.headroom.internal.jobs;

import dev.headroom.Headroom;
import java.lang.reflect.Method;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.messaging.handler.HandlerMethod;

/**
 * Puts a proxy around the message listener of each annotated method, before its container starts.
 *
 * <p>That listener is Spring's adapter, and not the application's bean. So the conversion of the message, the bean's
 * transaction and the method are inside the job, while the container's retry advice and error handler are outside, and see
 * a stop as any other failure.
 */
public final class GuardedListeners implements SmartLifecycle {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final LibraryObjects ADAPTERS =
            new LibraryObjects("org\\.springframework\\..*\\.listener\\.adapter\\..*");

    private final Jobs jobs;
    private final List<Broker> brokers;
    private final ListableBeanFactory beans;

    private boolean installed;
    private volatile boolean running;

    public GuardedListeners(Jobs jobs, List<Broker> brokers, ListableBeanFactory beans) {
        this.jobs = jobs;
        this.brokers = brokers;
        this.beans = beans;
    }

    @Override
    public void start() {
        running = true;
        if (installed || !jobs.enabled()) {
            return;
        }
        installed = true;
        for (Broker broker : brokers) {
            containersOf(broker).forEach(this::guard);
        }
    }

    private List<ListenerContainer> containersOf(Broker broker) {
        try {
            return broker.containers(beans);
        } catch (RuntimeException | LinkageError failure) {
            warn("the listeners of " + broker.getClass().getSimpleName(), failure);
            return List.of();
        }
    }

    private void guard(ListenerContainer container) {
        Object listener;
        List<HandlerMethod> handlers;
        try {
            listener = container.listener();
            if (listener == null) {
                return;
            }
            handlers = handlersOf(adapterOf(listener));
        } catch (RuntimeException | LinkageError failure) {
            warn("a message listener", failure);
            return;
        }
        if (handlers.isEmpty()) {
            return;
        }
        // An invalid @HeadroomRoute fails the start here, as it does on a controller.
        JobType type = typeOf(handlers);
        try {
            install(container, listener, new ListenerInterceptor(jobs, type, container));
        } catch (RuntimeException | LinkageError failure) {
            warn("the listener " + handlers.get(0).getBeanType().getName(), failure);
        }
    }

    /** Kafka's advice chain is a proxy around the adapter. */
    private static Object adapterOf(Object listener) {
        Object target = AopProxyUtils.getSingletonTarget(listener);
        return target == null ? listener : target;
    }

    private static List<HandlerMethod> handlersOf(Object adapter) {
        return ADAPTERS.reachableFrom(adapter).stream()
                .filter(HandlerMethod.class::isInstance)
                .map(HandlerMethod.class::cast)
                .toList();
    }

    /** Which of several handlers gets a message is known only after its conversion, so they share the class's route. */
    private JobType typeOf(List<HandlerMethod> handlers) {
        Class<?> beanType = AopProxyUtils.ultimateTargetClass(handlers.get(0).getBean());
        List<Method> methods =
                handlers.stream().map(HandlerMethod::getMethod).distinct().toList();
        return methods.size() == 1 ? jobs.type(beanType, methods.get(0)) : jobs.type(beanType);
    }

    private static void install(ListenerContainer container, Object listener, ListenerInterceptor interceptor) {
        Object adapter = adapterOf(listener);
        ProxyFactory factory = new ProxyFactory(adapter);
        factory.setProxyTargetClass(true);
        factory.addAdvice(interceptor);
        Object guarded = factory.getProxy(adapter.getClass().getClassLoader());
        if (listener instanceof Advised adviceChain) {
            // Setting a new listener would have the container apply its chain a second time.
            adviceChain.setTargetSource(new SingletonTargetSource(guarded));
        } else {
            container.setListener(guarded);
        }
    }

    private static void warn(String subject, Throwable failure) {
        logger.warn(
                "Headroom could not guard " + subject + ". Messages are handled as they would be without Headroom.",
                failure);
    }

    @Override
    public void stop() {
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    /** Before any container, whatever its phase. */
    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }
}
