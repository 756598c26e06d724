package dev.headroom.autoconfigure;

import dev.headroom.internal.actuate.HeadroomMeters;
import dev.headroom.internal.diagnosis.LeakForecast;
import dev.headroom.internal.guard.Guard;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterBinder.class)
class MeterConfiguration {

    @Bean
    HeadroomMeters headroomMeters(Guard guard, LeakForecast forecast) {
        return new HeadroomMeters(guard, forecast);
    }
}
