package dev.headroom.internal.jobs;

import dev.headroom.Headroom;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.batch.core.job.AbstractJob;
import org.springframework.batch.core.job.flow.Flow;
import org.springframework.batch.core.step.AbstractStep;
import org.springframework.batch.core.step.StepHolder;
import org.springframework.batch.core.step.skip.SkipPolicy;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ReflectionUtils;

/**
 * Makes each chunk of a Spring Batch step a job, by giving the step {@link ChunkTransactions}. It finds steps that are
 * beans, and those that are built inside a job, a flow or a partition handler. No bean is replaced.
 */
public final class GuardedSteps implements BeanPostProcessor, PriorityOrdered {

    private static final Log logger = LogFactory.getLog(Headroom.class);

    private static final LibraryObjects BATCH =
            new LibraryObjects("org\\.springframework\\.batch\\.core\\.(job|step|partition)\\..*");

    private static final LibraryObjects RETRIES =
            new LibraryObjects("org\\.springframework\\.(batch\\.core\\.step|retry)\\..*");

    private final ObjectProvider<Jobs> jobs;

    public GuardedSteps(ObjectProvider<Jobs> jobs) {
        this.jobs = jobs;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        boolean holdsSteps = bean instanceof AbstractStep
                || bean instanceof AbstractJob
                || bean instanceof Flow
                || bean instanceof StepHolder;
        if (!holdsSteps || !jobs.getObject().enabled()) {
            return bean;
        }
        try {
            for (Object part : BATCH.reachableFrom(bean)) {
                // The step behind a scoped proxy comes here by itself, each time that it is created.
                if (part instanceof AbstractStep step && !AopUtils.isAopProxy(step)) {
                    guard(step);
                }
            }
        } catch (RuntimeException | LinkageError failure) {
            logger.warn(
                    "Headroom could not guard the steps of the bean '" + name
                            + "'. They run as they would without Headroom.",
                    failure);
        }
        return bean;
    }

    private void guard(AbstractStep step) {
        for (Field field : BATCH.fieldsOf(step)) {
            Object value = ReflectionUtils.getField(field, step);
            if (value instanceof PlatformTransactionManager manager && !(manager instanceof ChunkTransactions)) {
                Jobs guard = jobs.getObject();
                List<Map<?, ?>> retryCaches = retryCachesOf(step);
                ChunkTransactions transactions = new ChunkTransactions(
                        manager, guard, guard.type(step.getName()), () -> retryCaches.forEach(Map::clear));
                ReflectionUtils.setField(field, step, transactions);
                updateTemplate(step, transactions);
                neverSkipStops(step);
            }
        }
    }

    /** Since Spring Batch 6, a step builds its template once. */
    private static void updateTemplate(AbstractStep step, ChunkTransactions transactions) {
        for (Field field : BATCH.fieldsOf(step)) {
            if (ReflectionUtils.getField(field, step) instanceof TransactionTemplate template) {
                template.setTransactionManager(transactions);
            }
        }
    }

    /** A policy that skips any exception would report a good item as bad, because the stop happened to fall on it. */
    private static void neverSkipStops(AbstractStep step) {
        for (Object part : BATCH.reachableFrom(step)) {
            for (Field field : BATCH.fieldsOf(part)) {
                if (field.getType() == SkipPolicy.class
                        && ReflectionUtils.getField(field, part) instanceof SkipPolicy policy) {
                    SkipPolicy unlessStopped =
                            (failure, skips) -> !ChunkTransactions.stopped() && policy.shouldSkip(failure, skips);
                    ReflectionUtils.setField(field, part, unlessStopped);
                }
            }
        }
    }

    /**
     * Returns the maps in which Spring Batch 5's kind of step remembers failed items, to skip them unseen when they are read
     * again. A stop clears them, or a restart in the same JVM would lose the item that it fell on.
     */
    private static List<Map<?, ?>> retryCachesOf(AbstractStep step) {
        List<Map<?, ?>> caches = new ArrayList<>();
        for (Object part : RETRIES.reachableFrom(step)) {
            if (!part.getClass().getName().endsWith("RetryContextCache")) {
                continue;
            }
            for (Field field : RETRIES.fieldsOf(part)) {
                if (ReflectionUtils.getField(field, part) instanceof Map<?, ?> failedItems) {
                    caches.add(failedItems);
                }
            }
        }
        return caches;
    }

    /** Before any post-processor that puts a proxy around a step. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
