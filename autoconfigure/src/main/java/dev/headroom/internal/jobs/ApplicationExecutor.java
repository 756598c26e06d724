package dev.headroom.internal.jobs;

import dev.headroom.Headroom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.BeansException;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Follows the tasks of Boot's task executor, which also runs the async work of Spring MVC. A {@code TaskDecorator} bean
 * would switch off the application's own on Boot 3, so this wraps the decorator that the executor already has.
 */
public final class ApplicationExecutor implements BeanPostProcessor {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private final Supplier<Tasks> tasks;

    public ApplicationExecutor(Supplier<Tasks> tasks) {
        this.tasks = tasks;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (!name.equals(TaskExecutionAutoConfiguration.APPLICATION_TASK_EXECUTOR_BEAN_NAME)) {
            return bean;
        }
        if (bean instanceof ThreadPoolTaskExecutor pool) {
            decorate(pool, pool::setTaskDecorator);
        } else if (bean instanceof SimpleAsyncTaskExecutor simple) {
            decorate(simple, simple::setTaskDecorator);
        }
        return bean;
    }

    private void decorate(Object executor, Consumer<TaskDecorator> setter) {
        Tasks all = tasks.get();
        if (!all.jobs().enabled()) {
            return;
        }
        try {
            // Neither executor has a getter for it.
            TaskDecorator own = (TaskDecorator) new DirectFieldAccessor(executor).getPropertyValue("taskDecorator");
            setter.accept(task -> all.decorate(own == null ? task : own.decorate(task)));
        } catch (BeansException ex) {
            logger.warn("Headroom does not follow the tasks of this application's executor, because of " + ex);
        }
    }
}
