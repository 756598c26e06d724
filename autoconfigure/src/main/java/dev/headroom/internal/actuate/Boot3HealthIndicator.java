package dev.headroom.internal.actuate;

import java.util.function.Supplier;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;

/** Adapts {@link MemoryHealth} to Boot 3. */
public record Boot3HealthIndicator(Supplier<MemoryHealth.Finding> memory) implements HealthIndicator {

    @Override
    public Health health() {
        MemoryHealth.Finding finding = memory.get();
        return Health.status(finding.status()).withDetails(finding.details()).build();
    }
}
