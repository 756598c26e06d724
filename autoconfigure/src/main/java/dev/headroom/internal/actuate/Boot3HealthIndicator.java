package dev.headroom.internal.actuate;

import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;

/** Adapts {@link MemoryHealth} to Boot 3. */
public record Boot3HealthIndicator(MemoryHealth memory) implements HealthIndicator {

    @Override
    public Health health() {
        return Health.status(memory.status()).withDetails(memory.details()).build();
    }
}
