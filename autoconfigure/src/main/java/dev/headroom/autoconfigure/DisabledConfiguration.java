package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Unguarded;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
@Conditional(Enabled.Not.class)
class DisabledConfiguration {

    @Bean
    Headroom headroom() {
        return new Unguarded();
    }
}
