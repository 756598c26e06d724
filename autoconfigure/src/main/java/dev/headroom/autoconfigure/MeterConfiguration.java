package dev.headroom.autoconfigure;

import dev.headroom.internal.actuate.HeadroomMeters;
import dev.headroom.internal.actuate.RouteMeters;
import dev.headroom.internal.guard.Guard;
import dev.headroom.internal.report.LeakForecast;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterBinder.class)
class MeterConfiguration {

    @Bean
    HeadroomMeters headroomMeters(Guard guard, LeakForecast forecast) {
        return new HeadroomMeters(guard, forecast);
    }

    /** The guard needs its observers first, so this one finds it later. */
    @Bean
    RouteMeters headroomRouteMeters(ObjectProvider<Guard> guard) {
        SingletonSupplier<Guard> once = SingletonSupplier.of(() -> guard.getObject());
        return new RouteMeters(once::obtain);
    }
}
