package dev.headroom.internal.jobs;

import dev.headroom.internal.limiter.Work;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.ReflectionUtils.MethodFilter;

/** Guards {@code @Scheduled} methods. It stands between them and their scheduler, so no bean needs a proxy. */
public final class ScheduledMethods implements BeanPostProcessor, SchedulingConfigurer {

    private static final List<Class<? extends Annotation>> ANNOTATIONS = List.of(Scheduled.class, Schedules.class);

    private final Supplier<Jobs> jobs;

    /** By the text of the runnable that Spring makes for a method, which is all that a scheduler can learn of it. */
    private final Map<String, JobType> types = new ConcurrentHashMap<>();

    public ScheduledMethods(Supplier<Jobs> jobs) {
        this.jobs = jobs;
    }

    /** This comes before Spring schedules the methods of a bean that is made late. */
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        Class<?> type = ClassUtils.getUserClass(bean);
        if (AnnotationUtils.isCandidateClass(type, ANNOTATIONS)) {
            MethodIntrospector.selectMethods(type, (MethodFilter) method -> runsOnScheduler(type, method))
                    .forEach(method -> add(type, method));
        }
        return bean;
    }

    /** A method that is also asynchronous is guarded where it runs. */
    private static boolean runsOnScheduler(Class<?> type, Method method) {
        if (AnnotatedElementUtils.getMergedRepeatableAnnotations(method, Scheduled.class)
                .isEmpty()) {
            return false;
        }
        return !AnnotatedElementUtils.hasAnnotation(method, Async.class)
                && !AnnotatedElementUtils.hasAnnotation(type, Async.class);
    }

    private void add(Class<?> type, Method method) {
        if (!jobs.get().enabled()) {
            return;
        }
        JobType job = jobs.get().type(type, method);
        // Beans that inherit one method cannot be told apart, so they share the route of the class that declares it.
        types.merge(textOf(method), job, (other, own) -> jobs.get().type(method.getDeclaringClass(), method));
        // Behind a JDK proxy, Spring calls the method of the interface.
        types.putIfAbsent(textOf(ClassUtils.getInterfaceMethodIfPossible(method, type)), job);
    }

    private static String textOf(Method method) {
        return method.getDeclaringClass().getName() + "." + method.getName();
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar registrar) {
        TaskScheduler scheduler = registrar.getScheduler();
        if (scheduler != null && jobs.get().enabled()) {
            registrar.setTaskScheduler(new DecoratingScheduler(scheduler, this::guard));
        }
    }

    private Runnable guard(Runnable task) {
        JobType type = types.get(task.toString());
        return type == null ? task : new Guarded(jobs.get(), type, task);
    }

    private record Guarded(Jobs jobs, JobType type, Runnable task) implements SchedulingAwareRunnable {

        @Override
        public void run() {
            try {
                Job job = jobs.start(type, Work.Kind.SCHEDULED, 0, Work.NOT_AWAITED, Jobs.NO_KEEP_ALIVE);
                Jobs.call(job, Jobs.Body.of(task));
            } catch (Throwable ex) {
                ReflectionUtils.rethrowRuntimeException(ex);
            }
        }

        /** It names the scheduler that the method has asked for. */
        @Override
        public @Nullable String getQualifier() {
            return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
        }

        @Override
        public String toString() {
            return task.toString();
        }
    }
}
