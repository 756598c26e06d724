package dev.headroom.internal.jobs;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.util.ReflectionUtils;

/**
 * Guards {@code @Async} methods, on whichever executor they run. It adds two interceptors to the proxy that Spring has
 * made: one on the caller's thread, and one on the task's, ahead of transactions and retries.
 */
public final class AsyncMethods implements BeanPostProcessor {

    private static final String HANDOFF = Tasks.Handoff.class.getName();

    private final Supplier<Tasks> tasks;

    public AsyncMethods(Supplier<Tasks> tasks) {
        this.tasks = tasks;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // The proxy that runs a method asynchronously may be wrapped in others.
        for (Object each = bean; each instanceof Advised proxy; each = AopProxyUtils.getSingletonTarget(each)) {
            Advisor[] advisors = proxy.getAdvisors();
            for (int i = 0; i < advisors.length; i++) {
                if (advisors[i] instanceof AsyncAnnotationAdvisor async && !proxy.isFrozen()) {
                    advise(proxy, i, async.getPointcut(), AopProxyUtils.ultimateTargetClass(bean));
                    return bean;
                }
            }
        }
        return bean;
    }

    private void advise(Advised proxy, int index, Pointcut async, Class<?> type) {
        Tasks all = tasks.get();
        if (!all.jobs().enabled()) {
            return;
        }
        Map<Method, JobType> types = new ConcurrentHashMap<>();
        Function<Method, JobType> typeOf = method -> all.jobs().type(type, method);
        // Reading the declarations now has a bad one stop the start, and not the first call.
        ReflectionUtils.doWithMethods(
                type,
                method -> types.computeIfAbsent(method, typeOf),
                ReflectionUtils.USER_DECLARED_METHODS.and(
                        method -> async.getMethodMatcher().matches(method, type)));
        MethodInterceptor onCallersThread = call -> submit(all, types.computeIfAbsent(call.getMethod(), typeOf), call);
        MethodInterceptor onTasksThread = call -> run(all, call);
        proxy.addAdvisor(index + 1, new DefaultPointcutAdvisor(async, onTasksThread));
        proxy.addAdvisor(index, new DefaultPointcutAdvisor(async, onCallersThread));
    }

    private static @Nullable Object submit(Tasks tasks, JobType type, MethodInvocation call) throws Throwable {
        boolean hasResult = Future.class.isAssignableFrom(call.getMethod().getReturnType());
        Tasks.Handoff handoff = tasks.handOver(type, hasResult);
        ((ProxyMethodInvocation) call).setUserAttribute(HANDOFF, handoff);
        return tasks.submit(handoff, call::proceed);
    }

    private static @Nullable Object run(Tasks tasks, MethodInvocation call) throws Throwable {
        Object handoff = ((ProxyMethodInvocation) call).getUserAttribute(HANDOFF);
        return tasks.run((Tasks.Handoff) Objects.requireNonNull(handoff), call::proceed);
    }
}
