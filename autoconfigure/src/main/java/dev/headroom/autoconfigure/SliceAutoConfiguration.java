package dev.headroom.autoconfigure;

import dev.headroom.Headroom;
import dev.headroom.internal.guard.Unguarded;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/**
 * Lets the controllers in a {@code @WebMvcTest} inject {@link Headroom}. The files in {@code META-INF/spring} that are
 * named after that annotation in Boot 3 and 4 list this class. It adds a stand-in and not the guard, so that a test can
 * still replace the bean with a mock.
 */
@AutoConfiguration(after = HeadroomAutoConfiguration.class)
class SliceAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    Headroom headroomStandIn() {
        return new Unguarded();
    }
}
