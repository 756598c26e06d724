package dev.headroom.internal.jobs;

import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Runs each delivery to a message listener as a job. A batch is one job, whose size is the sum of its messages. */
final class ListenerInterceptor implements MethodInterceptor {

    private final Jobs jobs;
    private final JobType type;
    private final ListenerContainer container;

    ListenerInterceptor(Jobs jobs, JobType type, ListenerContainer container) {
        this.jobs = jobs;
        this.type = type;
        this.container = container;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        String method = invocation.getMethod().getName();
        if (!method.equals("onMessage") && !method.equals("onMessageBatch")) {
            return invocation.proceed();
        }
        @Nullable Object[] arguments = invocation.getArguments();
        return jobs.call(type, bytesOf(arguments[0]), container.keepAlive(arguments), invocation::proceed);
    }

    private long bytesOf(@Nullable Object delivery) {
        if (delivery instanceof Iterable<?> batch) {
            long bytes = 0;
            for (Object message : batch) {
                bytes += container.bytesOf(message);
            }
            return bytes;
        }
        return delivery == null ? 0 : container.bytesOf(delivery);
    }
}
