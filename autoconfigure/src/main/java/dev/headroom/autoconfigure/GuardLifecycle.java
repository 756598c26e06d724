package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.BacklogHint;
import dev.headroom.internal.report.Sentences;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;

/** Starts the guard before the web server and stops it after, so that it covers a graceful shutdown. */
final class GuardLifecycle implements SmartLifecycle {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private final Guard guard;
    private final Dormancy dormancy;
    private final ApplicationContext context;
    private final ObjectProvider<EndpointPaths> paths;

    private boolean announced;

    GuardLifecycle(Guard guard, Dormancy dormancy, ApplicationContext context, ObjectProvider<EndpointPaths> paths) {
        this.guard = guard;
        this.dormancy = dormancy;
        this.context = context;
        this.paths = paths;
    }

    @Override
    public void start() {
        if (dormancy.dormant()) {
            return;
        }
        if (announced) {
            guard.start();
            return;
        }
        announced = true;
        announce();
        guard.hints(context.getBeanProvider(BacklogHint.class).orderedStream().toList());
        guard.start();
        context.getBean(DeclaredCosts.class).warnings(guard.limiter()).forEach(logger::warn);
    }

    private void announce() {
        boolean servlet = context.containsBean(ServletConfiguration.FILTER);
        new Advice(context.getEnvironment(), guard.snapshot().heap().usage().max())
                .all(servlet)
                .forEach(logger::warn);
        logger.info(Sentences.startUp(
                guard.snapshot(),
                guard.readings().collector(),
                new EndpointHint(context.getEnvironment()).sentence(paths.getIfAvailable())));
        if (!servlet) {
            logger.info("Headroom installs no filter, because this is not a servlet application. It refuses no"
                    + " request; jobs, health, the endpoint and the Java API work.");
        }
    }

    @Override
    public void stop() {
        guard.stop();
    }

    @Override
    public boolean isRunning() {
        return guard.isRunning();
    }

    @Override
    public int getPhase() {
        return 0;
    }
}
