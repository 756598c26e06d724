package dev.headroom.internal.actuate;

import java.util.function.Supplier;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Adapts {@link MemoryHealth} to Boot 4. */
public record Boot4HealthIndicator(Supplier<MemoryHealth.Finding> memory) implements HealthIndicator {

    @Override
    public Health health() {
        MemoryHealth.Finding finding = memory.get();
        return Health.status(finding.status()).withDetails(finding.details()).build();
    }
}
