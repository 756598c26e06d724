package dev.headroom.internal.actuate;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Adapts {@link MemoryHealth} to Boot 4. */
public record Boot4HealthIndicator(MemoryHealth memory) implements HealthIndicator {

    @Override
    public Health health() {
        return Health.status(memory.status()).withDetails(memory.details()).build();
    }
}
