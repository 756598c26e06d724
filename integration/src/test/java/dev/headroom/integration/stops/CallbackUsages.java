package dev.headroom.integration.stops;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.decorators.Decorators;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.jvm.internal.ReflectionFactoryImpl;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.retry.support.RetrySynchronizationManager;

/** Libraries that call the application back. Its runaway adds small arrays to a list as fast as it can. */
public final class CallbackUsages {

    private static final int FEW = 32;
    private static final int ENDLESS = Integer.MAX_VALUE;

    private CallbackUsages() {}

    /** It is public for Kotlin's reflection. */
    public static int fill(int arrays) {
        List<byte[]> kept = new ArrayList<>();
        while (kept.size() < arrays) {
            kept.add(new byte[4096]);
        }
        return kept.size();
    }

    private static SimpleUsage through(Wrapper wrapper) {
        return SimpleUsage.of(() -> wrapper.fill(FEW), () -> wrapper.fill(ENDLESS));
    }

    /** The breaker is half open with one permit, which it loses for good on an error. */
    static Usage resilience4j() {
        CircuitBreaker breaker = CircuitBreaker.of(
                "breaker",
                CircuitBreakerConfig.custom()
                        .permittedNumberOfCallsInHalfOpenState(1)
                        .ignoreExceptions(RuntimeException.class)
                        .build());
        Bulkhead bulkhead = Bulkhead.of(
                "bulkhead", BulkheadConfig.custom().maxConcurrentCalls(1).build());
        Retry retry = Retry.of(
                "retry", RetryConfig.custom().waitDuration(Duration.ofMillis(1)).build());
        return through(arrays -> Decorators.ofSupplier(() -> fill(arrays))
                        .withBulkhead(bulkhead)
                        .withCircuitBreaker(breaker)
                        .withRetry(retry)
                        .get())
                .forgetting(() -> {
                    breaker.transitionToOpenState();
                    breaker.transitionToHalfOpenState();
                })
                .checking(() -> assertThat(bulkhead.getMetrics().getAvailableConcurrentCalls())
                        .isOne());
    }

    static Usage springRetry() {
        var retry = new org.springframework.retry.support.RetryTemplate();
        return through(arrays -> retry.execute(context -> fill(arrays)))
                .checking(() ->
                        assertThat(RetrySynchronizationManager.getContext()).isNull());
    }

    static Usage frameworkRetry() {
        var retry = new org.springframework.core.retry.RetryTemplate(
                RetryPolicy.builder().delay(Duration.ZERO).build());
        return through(arrays -> retry.execute(() -> fill(arrays)));
    }

    static Usage caffeine() {
        Cache<Integer, Integer> cache = Caffeine.newBuilder().maximumSize(10).build();
        return through(arrays -> cache.get(arrays, CallbackUsages::fill)).forgetting(cache::invalidateAll);
    }

    static Usage guava() {
        com.google.common.cache.Cache<Integer, Integer> cache =
                CacheBuilder.newBuilder().maximumSize(10).build();
        return through(arrays -> cache.get(arrays, () -> fill(arrays))).forgetting(cache::invalidateAll);
    }

    static Usage kotlinReflection() {
        return through(arrays -> JvmClassMappingKt.getKotlinClass(CallbackUsages.class).getMembers().stream()
                        .filter(member -> member.getName().equals("fill"))
                        .findAny()
                        .orElseThrow()
                        .call(arrays))
                .forgetting(ReflectionFactoryImpl::clearCaches);
    }

    private interface Wrapper {
        Object fill(int arrays) throws Exception;
    }
}
