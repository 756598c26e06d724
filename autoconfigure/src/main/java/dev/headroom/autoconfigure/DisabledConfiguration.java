package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Unguarded;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "headroom.enabled", havingValue = "false")
class DisabledConfiguration {

    @Bean
    Headroom headroom() {
        return new Unguarded();
    }
}
