package dev.headroom.internal.actuate;

import dev.headroom.Reason;
import dev.headroom.internal.Words;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.heap.Mode;
import dev.headroom.internal.limiter.Counts;
import dev.headroom.internal.report.LeakForecast;
import dev.headroom.internal.report.MemoryStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.EnumSet;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;

/** The meters. They read what the guard counts anyway, so the request path pays nothing for them. */
public final class HeadroomMeters implements MeterBinder {

    private final Guard guard;
    private final LeakForecast forecast;

    public HeadroomMeters(Guard guard, LeakForecast forecast) {
        this.guard = guard;
        this.forecast = forecast;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        requests(registry, "admitted", Reason.NONE, it -> it.limiter().counts().admitted());
        for (Reason reason : EnumSet.complementOf(EnumSet.of(Reason.NONE))) {
            requests(registry, "refused", reason, it -> it.limiter().counts().refused(reason));
            requests(
                    registry,
                    "would_refuse",
                    reason,
                    it -> it.limiter().counts().wouldRefuse(reason));
        }
        requests(
                registry,
                "stopped",
                Reason.HEAP,
                it -> it.checkpoints().stops().totals().stopped());
        requests(
                registry,
                "would_stop",
                Reason.HEAP,
                it -> it.checkpoints().stops().totals().wouldStop());
        Gauge.builder("headroom.state", guard, it -> it.state().ordinal())
                .description("0 while admitting, 1 while limiting, 2 while refusing")
                .register(registry);
        Gauge.builder("headroom.enforcing", guard, it -> it.snapshot().limits().mode() == Mode.ENFORCE ? 1 : 0)
                .description("1 in enforce mode, and 0 while observing or in a drill")
                .register(registry);
        bindEarlySigns(registry);
        Gauge.builder("headroom.memory.free", guard, HeadroomMeters::free)
                .description("Heap that is neither resting nor reserved")
                .baseUnit(BaseUnits.BYTES)
                .register(registry);
        Gauge.builder("headroom.memory.reserved", guard, it -> it.limiter().reserved())
                .description("Heap reserved by requests and jobs in flight")
                .baseUnit(BaseUnits.BYTES)
                .register(registry);
        Gauge.builder(
                        "headroom.leak.growth",
                        forecast,
                        it -> it.leak().map(LeakForecast.Leak::bytesPerMinute).orElse(0L))
                .description("Steady growth of resting memory in a minute, or 0")
                .baseUnit(BaseUnits.BYTES)
                .register(registry);
        TimeGauge.builder(
                        "headroom.leak.remaining",
                        forecast,
                        TimeUnit.SECONDS,
                        it -> it.leak()
                                .map(leak -> (double) leak.secondsToRefusal())
                                .orElse(Double.NaN))
                .description("Time until that growth leads to refusal, or NaN")
                .register(registry);
    }

    private void bindEarlySigns(MeterRegistry registry) {
        Gauge.builder("headroom.waiting", guard, it -> it.snapshot().waiting())
                .description("Requests and jobs that wait to be admitted")
                .register(registry);
        FunctionTimer.builder(
                        "headroom.wait",
                        guard.limiter().counts(),
                        Counts::waits,
                        Counts::waitNanos,
                        TimeUnit.NANOSECONDS)
                .description("Waits to be admitted")
                .register(registry);
        FunctionTimer.builder(
                        "headroom.collections",
                        guard,
                        it -> it.snapshot().asked().count(),
                        it -> it.snapshot().asked().nanos(),
                        TimeUnit.NANOSECONDS)
                .description("Garbage collections that Headroom has asked for")
                .register(registry);
    }

    private void requests(MeterRegistry registry, String outcome, Reason reason, ToDoubleFunction<Guard> count) {
        FunctionCounter.builder("headroom.requests", guard, count)
                .description("Requests judged")
                .tags("outcome", outcome, "reason", Words.of(reason))
                .register(registry);
    }

    private static double free(Guard guard) {
        MemoryStatus heap = guard.snapshot().heap();
        return Math.max(0, heap.usage().max() - heap.resting() - heap.reserved());
    }
}
