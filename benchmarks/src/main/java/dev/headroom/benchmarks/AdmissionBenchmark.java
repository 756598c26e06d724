package dev.headroom.benchmarks;

import com.netflix.concurrency.limits.Limiter;
import com.netflix.concurrency.limits.limit.FixedLimit;
import com.netflix.concurrency.limits.limit.Gradient2Limit;
import com.netflix.concurrency.limits.limiter.SimpleLimiter;
import dev.headroom.Priority;
import dev.headroom.Reason;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Amount;
import dev.headroom.internal.heap.Limits;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.jvm.JvmReadings;
import dev.headroom.internal.limiter.Permit;
import dev.headroom.internal.limiter.Route;
import dev.headroom.internal.limiter.Work;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** The time to admit and release, and to refuse, beside the alternatives. Headroom's sampler runs meanwhile. */
@State(Scope.Benchmark)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 5,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
public abstract class AdmissionBenchmark {

    /** So far over the limit, a guard refuses with no collection, which would disturb the measurement. */
    public final byte[] ballast = new byte[128 << 20];

    private final Guard open = guard(0.15);
    private final Guard shut = guard(0.9999);
    private final Work openWork = new Work(open.limiter().routes().named("GET /", Route.LEARNED), 0, Priority.NORMAL);
    private final Work shutWork = new Work(shut.limiter().routes().named("GET /", Route.LEARNED), 0, Priority.NORMAL);
    private final Limiter<String> limiter =
            SimpleLimiter.newBuilder().limit(Gradient2Limit.newDefault()).build();
    private final Limiter<String> fullLimiter =
            SimpleLimiter.newBuilder().limit(FixedLimit.of(1)).build();
    private final Bulkhead bulkhead = Bulkhead.ofDefaults("open");
    private final Bulkhead fullBulkhead =
            Bulkhead.of("full", BulkheadConfig.custom().maxConcurrentCalls(0).build());

    private static Guard guard(double minFree) {
        Limits limits = new Limits(
                Mode.ENFORCE,
                Amount.ofShare(minFree),
                null,
                Amount.ofShare(0.1),
                null,
                Set.of(),
                Duration.ofSeconds(2),
                minFree < 0.5);
        return new Guard(new JvmReadings(), System::nanoTime, limits, 200, List.of());
    }

    @Setup
    public void start() throws InterruptedException {
        open.start();
        shut.start();
        fullLimiter.acquire("");
        Thread.sleep(2500);
        if (shut.reason() != Reason.HEAP) {
            throw new IllegalStateException("The guard that should refuse is " + shut.state());
        }
    }

    @TearDown
    public void stop() {
        open.stop();
        shut.stop();
    }

    @Benchmark
    public boolean admitHeadroom() {
        try (Permit permit = open.limiter().acquire(openWork)) {
            return permit.granted();
        }
    }

    @Benchmark
    public void admitConcurrencyLimits() {
        limiter.acquire("").ifPresent(Limiter.Listener::onSuccess);
    }

    @Benchmark
    public void admitBulkhead() {
        if (bulkhead.tryAcquirePermission()) {
            bulkhead.onComplete();
        }
    }

    @Benchmark
    public boolean refuseHeadroom() {
        try (Permit permit = shut.limiter().acquire(shutWork)) {
            return permit.granted();
        }
    }

    @Benchmark
    public boolean refuseConcurrencyLimits() {
        return fullLimiter.acquire("").isPresent();
    }

    @Benchmark
    public boolean refuseBulkhead() {
        return fullBulkhead.tryAcquirePermission();
    }

    @Threads(1)
    public static class OneThread extends AdmissionBenchmark {}

    @Threads(2)
    public static class TwoThreads extends AdmissionBenchmark {}
}
