package dev.headroom.autoconfigure;

import dev.headroom.internal.jobs.Jobs;
import org.springframework.context.SmartLifecycle;

/** Ends the waits of jobs as a shutdown begins, since executors and listener containers wait for their threads. */
final class JobLifecycle implements SmartLifecycle {

    private final Jobs jobs;
    private volatile boolean running;

    JobLifecycle(Jobs jobs) {
        this.jobs = jobs;
    }

    @Override
    public void start() {
        running = true;
        jobs.shuttingDown(false);
    }

    /** The default phase is the first to be stopped. */
    @Override
    public void stop() {
        running = false;
        jobs.shuttingDown(true);
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
